package dev.cover.internal.geometry;

import dev.cover.BadInputException;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Xml;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.apache.commons.geometry.io.euclidean.threed.FacetDefinition;
import org.apache.commons.geometry.io.euclidean.threed.FacetDefinitionReader;
import org.apache.commons.geometry.io.euclidean.threed.obj.ObjFacetDefinitionReader;
import org.apache.commons.geometry.io.euclidean.threed.stl.BinaryStlFacetDefinitionReader;
import org.apache.commons.geometry.io.euclidean.threed.stl.TextStlFacetDefinitionReader;

/** Reads STL, OBJ and COLLADA files. */
public final class MeshReader {
  private static final int STL_HEADER_BYTES = 84;
  private static final int STL_FACET_BYTES = 50;
  private static final Pattern NEXT_SOLID = Pattern.compile("(?im)^(?=[ \t]*+solid\\b)");

  /** A mesh that is wider than this, in metres, is taken to be in millimetres. */
  private static final double WIDEST = 20;

  /** A limit on input: a corner this far from the origin, in metres, can only be a mistake. */
  private static final double FARTHEST = 1e6;

  private final String name;
  private final double[] scale;
  private final MeshBuilder mesh = new MeshBuilder();

  private MeshReader(String name, double[] scale) {
    this.name = name;
    this.scale = scale;
  }

  /** The file's triangles, scaled along x, y and z. Its name's ending tells the format. */
  public static Shape.Mesh read(InputFile file, double[] scale) {
    return parse(file.bytes(InputLimits.MESH_BYTES), file.name(), scale);
  }

  static Shape.Mesh parse(byte[] bytes, String name, double[] scale) {
    MeshReader reader = new MeshReader(name, scale);
    switch (name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)) {
      case "stl" -> reader.readStl(bytes);
      case "obj" ->
          reader.readFacets(new ObjFacetDefinitionReader(new StringReader(Text.decode(bytes))), "");
      case "dae" -> Collada.read(Xml.parse(Xml.decode(bytes), name), reader::add);
      default -> throw reader.error("not a known kind of mesh; use .stl, .obj or .dae");
    }
    return reader.finish();
  }

  /** A mesh that is written out at {@code place}: each face lists its vertices' numbers, from 0. */
  public static Shape.Mesh listed(
      List<double[]> vertices, List<double[]> faces, double[] scale, String place) {
    MeshReader reader = new MeshReader(place, scale);
    for (double[] face : faces) {
      if (face.length < 3) {
        throw reader.error("a face needs 3 vertices or more, but one has " + face.length);
      }
      reader.add(Arrays.stream(face).mapToObj(number -> reader.vertex(vertices, number)).toList());
    }
    return reader.finish();
  }

  private Vector3D vertex(List<double[]> vertices, double number) {
    if (number < 0 || number >= vertices.size() || number != Math.rint(number)) {
      throw error(
          "a face names vertex "
              + Numbers.show(number)
              + ", but they run from 0 to "
              + (vertices.size() - 1));
    }
    return Vector3D.of(vertices.get((int) number));
  }

  private Shape.Mesh finish() {
    if (mesh.triangleCount() == 0) {
      throw error("has no faces");
    }
    Shape.Mesh whole = mesh.build(false);
    refuseWiderThan(WIDEST, whole, name);
    return Meshes.classified(whole);
  }

  /** Refuses a mesh that is too wide to be in metres. */
  public static void refuseWiderThan(double metres, Shape.Mesh mesh, String place) {
    double width = Meshes.width(mesh);
    if (width > metres) {
      throw new BadInputException(
          place
              + ": is "
              + Math.round(width)
              + " m across, which looks like millimetres; give it a scale of 0.001");
    }
  }

  private void readStl(byte[] bytes) {
    // Many binary files begin with "solid" too, so their length tells them apart.
    long declared =
        bytes.length < STL_HEADER_BYTES
            ? -1
            : Integer.toUnsignedLong(
                ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(STL_HEADER_BYTES - 4));
    long spare = bytes.length - STL_HEADER_BYTES - STL_FACET_BYTES * declared;
    if (declared >= 0 && spare >= 0 && spare < STL_FACET_BYTES) {
      InputLimits.TRIANGLES.check(declared, name);
      readFacets(new BinaryStlFacetDefinitionReader(new ByteArrayInputStream(bytes)), "");
      return;
    }
    String text = Text.decode(bytes);
    if (text.indexOf(0) >= 0 || !text.stripLeading().regionMatches(true, 0, "solid", 0, 5)) {
      throw error("neither a text STL nor a whole binary one; is it cut short?");
    }
    // The library stops after one solid, and the others would go unseen.
    int line = 1;
    for (String solid : NEXT_SOLID.split(text, -1)) {
      if (!solid.isBlank()) {
        String where = line == 1 ? "" : "counting from line " + line + ": ";
        readFacets(new TextStlFacetDefinitionReader(new StringReader(solid.stripLeading())), where);
      }
      line += (int) solid.chars().filter(c -> c == '\n').count();
    }
  }

  private void readFacets(FacetDefinitionReader reader, String where) {
    try (reader) {
      for (FacetDefinition facet; (facet = reader.readFacet()) != null; ) {
        add(facet.getVertices());
      }
    } catch (IllegalStateException | IllegalArgumentException e) {
      throw error(where + Text.printable(String.valueOf(e.getMessage()), 200));
    }
  }

  private void add(List<Vector3D> face) {
    List<Vector3D> scaled = new ArrayList<>(face.size());
    for (Vector3D p : face) {
      Vector3D corner = Vector3D.of(p.getX() * scale[0], p.getY() * scale[1], p.getZ() * scale[2]);
      if (!(corner.norm() < FARTHEST)) {
        throw error("the vertex " + p + " is not a finite point of a cell");
      }
      scaled.add(corner);
    }
    boolean mirrored = scale[0] * scale[1] * scale[2] < 0;
    Polygons.addTo(mesh, mirrored ? scaled.reversed() : scaled, name);
    InputLimits.TRIANGLES.check(mesh.triangleCount(), name);
  }

  private BadInputException error(String problem) {
    return new BadInputException(name + ": " + problem);
  }
}
