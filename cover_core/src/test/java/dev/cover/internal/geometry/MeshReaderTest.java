package dev.cover.internal.geometry;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cover.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;

public class MeshReaderTest {
  private static final double[] UNSCALED = {1, 1, 1};
  private static final String CORNER_OBJ =
      "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
  private static final Shape.Mesh CORNER = read(CORNER_OBJ, "a.obj");
  private static final String TRIANGLES =
      """
      <triangles><input semantic="NORMAL" source="#n" offset="0"/>
      <input semantic="VERTEX" source="#v" offset="1"/>
      <p>9 0 9 2 9 1  9 0 9 1 9 3  9 0 9 3 9 2  9 1 9 2 9 3</p></triangles>
      """;
  private static final String PLACED = "<node><instance_geometry url='#g'/></node>";

  /** A small valid file of each kind, by its name. */
  public static Map<String, byte[]> samples() {
    List<List<Vector3D>> faces = ConvexHullTest.faces(CORNER);
    return Map.of(
        "a.obj", (CORNER_OBJ + "f 1 2 3 4\n").getBytes(UTF_8),
        "text.stl", textStl(faces).getBytes(UTF_8),
        "binary.stl", binaryStl(faces),
        "a.dae",
            collada(1, TRIANGLES, "<node><rotate>0 0 1 9</rotate>" + PLACED + "</node>")
                .getBytes(UTF_8));
  }

  @Test
  void everyFormatGivesTheSameSolid() {
    List<List<Vector3D>> faces = ConvexHullTest.faces(CORNER);
    String polylist =
        "<polylist><input semantic='VERTEX' source='#v' offset='0'/><vcount>3 3 3 3</vcount>"
            + "<p>0 2 1 0 1 3 0 3 2 1 2 3</p></polylist>";
    String decorated =
        """
        # café
        mtllib gone.mtl
        o a
        v 0 0 0 1 0.5 0
        v 1e0 0 0
        v\t0 1 0
        v 0 0 1
        vn 0 0 1
        vt 0 0
        usemtl b
        s off
        f 1/1/1 3/1/1 2/1/1
        f 1//1 2//1 4//1
        g c
        f -4 -1 -2
        f 2/1 3/1 4/1
        l 1 2
        """;
    assertThat(CORNER.convex()).isTrue();
    assertThat(CORNER.vertices()).hasSize(12);
    assertThat(
            List.of(
                read(decorated, "A.OBJ"),
                MeshReader.parse(
                    CORNER_OBJ.replace("\n", "\r\n").getBytes(UTF_16), "a.obj", UNSCALED),
                read(textStl(faces), "a.stl"),
                read("\uFEFF\n " + textStl(faces).toUpperCase(Locale.ROOT), "a.stl"),
                read(textStl(faces.subList(0, 1)) + textStl(faces.subList(1, 4)), "two.stl"),
                MeshReader.parse(binaryStl(faces), "a.stl", UNSCALED),
                read(collada(1, TRIANGLES, PLACED), "a.dae"),
                read(collada(1, polylist, PLACED), "a.dae")))
        .allSatisfy(mesh -> assertThat(mesh).usingRecursiveComparison().isEqualTo(CORNER));
  }

  @Test
  void colladaAppliesItsUnitAndEachNodesTransforms() {
    String nodes =
        "<node><translate>10 0 0</translate><rotate>0 0 1 90</rotate><node><scale>2 1 1</scale>"
            + "<matrix>1 0 0 0 0 1 0 0 0 0 1 5 0 0 0 1</matrix><instance_geometry url='#g'/></node></node>";
    assertThat(read(collada(0.01, TRIANGLES, nodes), "a.dae").vertices())
        .containsExactly(
            new double[] {0.1, 0, 0.05, 0.09, 0, 0.05, 0.1, 0.02, 0.05, 0.1, 0, 0.06},
            within(1e-12));
  }

  @Test
  void aMeshIsConvexOnlyIfItFillsItsHull() {
    assertThat(read(CORNER_OBJ.replace("f 1 3 2", "f 1 2 3"), "flipped.obj").convex()).isTrue();
    assertThat(read(CORNER_OBJ.replace("f 2 3 4\n", ""), "open.obj").convex()).isFalse();
    String dent = "v 0.33 0.33 0.33\nf 2 3 5\nf 3 4 5\nf 4 2 5\n";
    assertThat(read(CORNER_OBJ.replace("f 2 3 4\n", dent), "dented.obj").convex()).isFalse();
  }

  @Test
  void aConcaveFaceKeepsItsNotch() {
    String u =
        "v 0 0 0\nv 3 0 0\nv 3 3 0\nv 2 3 0\nv 2 1 0\nv 1 1 0\nv 1 3 0\nv 0 3 0\nf 1 2 3 4 5 6 7 8\n";
    double area =
        ConvexHullTest.faces(read(u, "u.obj")).stream()
            .mapToDouble(
                f -> f.get(0).vectorTo(f.get(1)).cross(f.get(0).vectorTo(f.get(2))).norm() / 2)
            .sum();
    assertThat(area).isEqualTo(7);
  }

  @Test
  void aBadFileIsRefusedByCause() {
    byte[] binary = binaryStl(ConvexHullTest.faces(CORNER));
    String text = textStl(ConvexHullTest.faces(CORNER));
    assertRefused(Arrays.copyOf(binary, binary.length - 7), "a.stl", "cut short");
    assertRefused(text.substring(0, text.indexOf("endsolid")), "a.stl", "a.stl");
    assertRefused(text.replace("1.0", "1,0"), "a.stl", "line");
    assertRefused(
        binaryStl(List.of(Collections.nCopies(3, Vector3D.NaN))), "a.stl", "not a finite");
    assertRefused("", "a.stl", "cut short");
    assertRefused("v 0 0 0\n", "a.obj", "has no faces");
    assertRefused(CORNER_OBJ + "f 1 2 9\n", "a.obj", "line 9");
    assertRefused(CORNER_OBJ.replace("v 0 0 1", "v 0 0 0,5"), "a.obj", "line 4");
    assertRefused(CORNER_OBJ.replace("v 1", "v 300"), "a.obj", "scale of 0.001");
    assertRefused(CORNER_OBJ, "a.step", "use .stl, .obj or .dae");
    assertRefused(collada(1, TRIANGLES.replace("9 3", "9 4"), PLACED), "a.dae", "from 0 to 3");
    assertRefused(
        collada(1, TRIANGLES, "<node id='n'><instance_node url='#n'/></node>"), "a.dae", "nesting");
    ByteBuffer huge = ByteBuffer.allocate(84 + 50 * 1_000_001).order(ByteOrder.LITTLE_ENDIAN);
    assertRefused(huge.putInt(80, 1_000_001).array(), "a.stl", "1,000,000 triangles");
  }

  private static void assertRefused(String text, String name, String cause) {
    assertRefused(text.getBytes(UTF_8), name, cause);
  }

  private static void assertRefused(byte[] bytes, String name, String cause) {
    assertThatThrownBy(() -> MeshReader.parse(bytes, name, UNSCALED))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(name, cause);
  }

  private static Shape.Mesh read(String text, String name) {
    return MeshReader.parse(text.getBytes(UTF_8), name, UNSCALED);
  }

  private static String textStl(List<List<Vector3D>> faces) {
    StringBuilder text = new StringBuilder("solid my part\n");
    for (List<Vector3D> face : faces) {
      text.append("facet normal 0 0 0\nouter loop\n");
      face.forEach(p -> text.append("vertex %s %s %s\n".formatted(p.getX(), p.getY(), p.getZ())));
      text.append("endloop\nendfacet\n");
    }
    return text + "endsolid my part\n";
  }

  /** Its header begins as a text file's would, as SolidWorks writes it. */
  private static byte[] binaryStl(List<List<Vector3D>> faces) {
    ByteBuffer bytes = ByteBuffer.allocate(84 + 50 * faces.size()).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put("solid part".getBytes(UTF_8)).position(80).putInt(faces.size());
    for (List<Vector3D> face : faces) {
      bytes.position(bytes.position() + 12);
      face.forEach(p -> Arrays.stream(p.toArray()).forEach(x -> bytes.putFloat((float) x)));
      bytes.putShort((short) 0);
    }
    return bytes.array();
  }

  private static String collada(double unit, String faces, String nodes) {
    return """
        <COLLADA><asset><unit meter="%s"/><up_axis>Z_UP</up_axis></asset>
        <library_geometries><geometry id="g"><mesh>
        <source id="p"><float_array>0 0 0 1 0 0 0 1 0 0 0 1</float_array></source>
        <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>%s
        </mesh></geometry></library_geometries>
        <library_visual_scenes><visual_scene id="s">%s</visual_scene></library_visual_scenes>
        <scene><instance_visual_scene url="#s"/></scene></COLLADA>
        """
        .formatted(unit, faces, nodes);
  }
}
