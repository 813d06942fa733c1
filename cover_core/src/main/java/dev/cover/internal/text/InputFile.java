package dev.cover.internal.text;

import dev.cover.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A file to be read: a user's, or one that ships in the jar. Messages call it {@link #name()}. */
public final class InputFile {
  private static final String BUNDLE = "/dev/cover/bundled/";

  private final Path path;
  private final boolean bundled;

  /** What a preprocessor made of the file, to be read in its place. */
  private final byte @Nullable [] expansion;

  private InputFile(Path path, boolean bundled) {
    this(path, bundled, null);
  }

  private InputFile(Path path, boolean bundled, byte @Nullable [] expansion) {
    this.path = path;
    this.bundled = bundled;
    this.expansion = expansion;
  }

  public static InputFile of(Path path) {
    return new InputFile(path, false);
  }

  /** A file of the project's {@code urdf} or {@code config} folder, as it ships in the jar. */
  public InputFile bundled(String name) {
    return new InputFile(Path.of(name), true);
  }

  /** The file that this one refers to by {@code name}. */
  public InputFile sibling(String name) {
    return new InputFile(path.resolveSibling(parse(name)), bundled);
  }

  /** A file inside this folder. */
  public InputFile child(String name) {
    return new InputFile(path.resolve(parse(name)), bundled);
  }

  /** The folders around this file, nearest first. */
  public List<InputFile> folders() {
    List<InputFile> folders = new ArrayList<>();
    Path whole = bundled ? Path.of(".").resolve(path) : path.toAbsolutePath().normalize();
    for (Path folder = whole.getParent(); folder != null; folder = folder.getParent()) {
      folders.add(new InputFile(folder, bundled));
    }
    return folders;
  }

  /** This file with other content. Its name then says that line numbers are not the file's own. */
  public InputFile expandedTo(byte[] content) {
    return new InputFile(path, bundled, content);
  }

  /** Where a user's file is, from the root. */
  public Path path() {
    return path.toAbsolutePath();
  }

  public String name() {
    return expansion == null ? path.toString() : path + " (expanded)";
  }

  /** The name without its folder. */
  public String shortName() {
    return Objects.requireNonNullElse(path.getFileName(), path).toString();
  }

  /** Whether it ships in the jar. */
  public boolean isBundled() {
    return bundled;
  }

  public boolean exists() {
    return bundled ? InputFile.class.getResource(resource()) != null : Files.exists(path);
  }

  /** The text, decoded as {@link Text#decode} does. */
  public String text() {
    return Text.decode(bytes(InputLimits.TEXT_BYTES));
  }

  /** The whole content, unless it is longer than {@code limit}. */
  public byte[] bytes(InputLimits limit) {
    try (InputStream in = open(limit)) {
      byte[] bytes = in.readNBytes(limit.most() + 1);
      limit.check(bytes.length, name());

      return bytes;
    } catch (NoSuchFileException e) {
      throw new BadInputException(name() + ": no such file", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(name() + ": no permission to read it", e);
    } catch (IOException e) {
      throw new BadInputException(name() + ": cannot be read: " + e.getMessage(), e);
    }
  }

  private InputStream open(InputLimits limit) throws IOException {
    if (expansion != null) {
      return new ByteArrayInputStream(expansion);
    }
    if (bundled) {
      InputStream in = InputFile.class.getResourceAsStream(resource());
      if (in == null) {
        throw new NoSuchFileException(name());
      }
      return in;
    }
    if (Files.isDirectory(path)) {
      throw new BadInputException(name() + ": is a folder, not a file");
    }
    limit.check(Files.size(path), name());
    return Files.newInputStream(path);
  }

  private String resource() {
    return BUNDLE + path.normalize();
  }

  private Path parse(String name) {
    try {
      return Path.of(name.replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw new BadInputException(
          name() + ": " + Text.quote(name) + " cannot be a file name here: " + e.getReason(), e);
    }
  }
}
