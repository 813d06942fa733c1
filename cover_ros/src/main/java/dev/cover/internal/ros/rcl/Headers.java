package dev.cover.internal.ros.rcl;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Lays out the plain C structures of installed headers as a compiler for 64-bit Linux does, because
 * a robot's computer need not have one. What is not plain, such as a union, a bit field or a
 * conditional member, is refused with an {@link RclException} and never guessed.
 */
final class Headers {
  private static final Pattern MEMBER =
      Pattern.compile("(?:RCL_ALIGNAS\\((\\d{1,4})\\) )?([\\w *]*[ *])(\\w+)(?:\\[(\\w+)])?");
  private static final Pattern FUNCTION_POINTER =
      Pattern.compile("[\\w *]+\\( ?\\* ?(\\w+)\\) ?\\(.*");
  private static final Pattern SIZE_OF = Pattern.compile("sizeof\\((\\w+)\\)");
  private static final Set<String> QUALIFIERS = Set.of("const", "struct");
  private static final Extent POINTER = new Extent(8, 8);

  /** A limit on input, far above any of rcl's types, so that sizes do not overflow. */
  private static final int MAX_MEMBER_BYTES = 1 << 20;

  private final List<Path> prefixes;
  private final Map<String, String> bodies = new HashMap<>();
  private final Map<String, String> aliases = new HashMap<>();
  private final Map<String, String> defines = new HashMap<>();
  private final Map<String, String> parameters = new HashMap<>();
  private final Map<String, Struct> structs = new LinkedHashMap<>();
  private final Set<String> unfinished = new HashSet<>();

  private record Extent(int bytes, int alignment) {}

  /** A structure's size, its alignment and its members' offsets, in bytes. */
  record Struct(String name, int bytes, int alignment, Map<String, Integer> offsets) {
    int offset(String member) {
      Integer offset = offsets.get(member);
      if (offset == null) {
        throw new RclException(name + " has no member " + member);
      }
      return offset;
    }
  }

  Headers(List<Path> prefixes) {
    this.prefixes = prefixes;
  }

  /** Takes in the declarations of a header that is named as in an {@code #include}. */
  void read(String header) {
    Path file = find(header);
    try {
      declare(withoutComments(Files.readString(file, StandardCharsets.ISO_8859_1)));
    } catch (IOException unreadable) {
      throw new RclException("cannot read " + file, unreadable);
    }
  }

  Struct struct(String name) {
    Struct struct = structs.get(name);
    if (struct == null) {
      String body = bodies.get(name);
      if (body == null) {
        throw new RclException("its headers do not define the type " + name);
      }
      if (!unfinished.add(name)) {
        throw new RclException("the type " + name + " holds itself");
      }
      try {
        struct = layOut(name, body);
      } finally {
        unfinished.remove(name);
      }
      structs.put(name, struct);
    }
    return struct;
  }

  /** Every size and offset that has been worked out, for a C compiler to confirm. */
  String asAssertions() {
    StringBuilder code = new StringBuilder("#include <stddef.h>\n");
    String assertion = "_Static_assert(%s == %d, \"\");\n";
    for (Struct struct : structs.values()) {
      String type = struct.name.endsWith("_s") ? "struct " + struct.name : struct.name;
      code.append(assertion.formatted("sizeof(" + type + ")", struct.bytes));
      struct.offsets.forEach(
          (member, offset) ->
              code.append(assertion.formatted("offsetof(" + type + ", " + member + ")", offset)));
    }
    return code.toString();
  }

  /**
   * A letter for each parameter of a function: {@code w} for a pointer or an integer, which travel
   * as a word, {@code S} for a structure and {@code ?} for anything else. Empty if undeclared.
   */
  Optional<String> signature(String function) {
    return Optional.ofNullable(parameters.get(function)).map(this::letters);
  }

  private String letters(String list) {
    StringBuilder letters = new StringBuilder();
    for (String parameter :
        list.isEmpty() || list.equals("void") ? new String[0] : list.split(",")) {
      String type = resolved(words(parameter).stream().findFirst().orElse(""));
      boolean isInteger = type.matches("enum|bool|int|size_t|u?int\\d+_t");
      letters.append(
          parameter.contains("*") || isInteger ? 'w' : bodies.containsKey(type) ? 'S' : '?');
    }
    return letters.toString();
  }

  /** A package's headers lie in a folder of its own name, or straight in {@code include}. */
  private Path find(String header) {
    String owner = header.substring(0, header.indexOf('/'));
    for (Path prefix : prefixes) {
      Path include = prefix.resolve("include");
      for (Path file : List.of(include.resolve(owner).resolve(header), include.resolve(header))) {
        if (Files.isRegularFile(file)) {
          return file;
        }
      }
    }
    throw new RclException(
        "the header " + header + " is not installed; install " + owner + " with its headers");
  }

  private static String withoutComments(String text) {
    StringBuilder code = new StringBuilder();
    int from = 0;
    for (int at = text.indexOf('/'); at >= 0; at = text.indexOf('/', Math.max(at + 1, from))) {
      boolean isBlock = text.startsWith("/*", at);
      if (isBlock || text.startsWith("//", at)) {
        int end = isBlock ? text.indexOf("*/", at + 2) : text.indexOf('\n', at);
        code.append(text, from, at).append(' ');
        from = end < 0 ? text.length() : isBlock ? end + 2 : end;
      }
    }
    return code.append(text, from, text.length()).toString();
  }

  /** Gathers lines into statements. A macro that declares a structure counts as one. */
  private void declare(String code) {
    StringBuilder statement = new StringBuilder();
    int braces = 0;
    int conditionsInBraces = 0;
    for (String raw : code.replace("\\\n", " ").replace(" ## ", "").split("\n", -1)) {
      String line = raw.strip();
      if (line.startsWith("#")) {
        String directive = line.substring(1).strip();
        if (directive.startsWith("pragma pack")) {
          throw new RclException("its headers pack their structures");
        } else if (braces > 0 && directive.startsWith("if")) {
          conditionsInBraces++;
        } else if (braces > 0 && directive.startsWith("endif")) {
          conditionsInBraces--;
        } else if (directive.startsWith("define ")) {
          define(directive);
        }
      } else if (!line.isEmpty() && !isLinkageBrace(line, statement, braces)) {
        // The mark keeps a conditional member from being read as a plain one.
        statement.append(conditionsInBraces > 0 ? " #" : " ").append(line);
        braces += count(line, '{') - count(line, '}');
        if (braces == 0 && (line.endsWith(";") || line.endsWith("}"))) {
          record(statement.toString());
          statement.setLength(0);
        }
      }
    }
  }

  /** Whether a line only opens or closes {@code extern "C"}. */
  private static boolean isLinkageBrace(String line, StringBuilder statement, int braces) {
    return braces == 0
        && (line.startsWith("extern \"C\"")
            || line.equals("}")
            || (line.equals("{") && statement.isEmpty()));
  }

  private static int count(String line, char letter) {
    return line.length() - line.replace(String.valueOf(letter), "").length();
  }

  private void define(String directive) {
    List<String> words = words(directive);
    if (directive.contains("typedef struct")) {
      record(directive.substring(directive.indexOf("typedef struct")));
    } else if (words.size() == 3) {
      defines.put(words.get(1), words.get(2));
    }
  }

  private void record(String spaced) {
    String statement = String.join(" ", List.of(spaced.strip().split("\\s+")));
    int open = statement.indexOf('{');
    int call = statement.indexOf('(');
    List<String> head = List.of(statement.substring(0, Math.max(open, 0)).strip().split(" "));
    if (open >= 0 && (head.contains("struct") || head.contains("enum"))) {
      int close = statement.lastIndexOf('}');
      String name = statement.substring(close + 1).replace(";", "").strip();
      // An attribute, such as packed, leaves the type undefined.
      if (close < open || name.contains("(") || (call >= 0 && call < open)) {
        return;
      }
      for (String key : List.of(head.getLast(), name)) {
        if (head.contains("enum")) {
          aliases.put(key, "enum");
        } else {
          bodies.put(key, statement.substring(open + 1, close));
        }
      }
    } else if (statement.startsWith("typedef ") && open < 0) {
      recordAlias(statement.substring("typedef ".length(), statement.length() - 1));
    } else if (call > 0 && open < 0 && statement.endsWith(");")) {
      String name = statement.substring(statement.lastIndexOf(' ', call) + 1, call);
      parameters.put(name, statement.substring(call + 1, statement.length() - 2).strip());
    }
  }

  private void recordAlias(String declaration) {
    Matcher function = FUNCTION_POINTER.matcher(declaration);
    List<String> words = words(declaration);
    if (function.matches()) {
      aliases.put(function.group(1), "size_t");
    } else if (words.size() == 2 && !words.getFirst().equals(words.getLast())) {
      aliases.put(words.getLast(), words.getFirst());
    }
  }

  private Struct layOut(String name, String body) {
    Map<String, Integer> offsets = new LinkedHashMap<>();
    int end = 0;
    int strictest = 1;
    for (String spaced : body.strip().split(";", 0)) {
      String declaration = spaced.strip();
      Matcher function = FUNCTION_POINTER.matcher(declaration);
      Matcher plain = MEMBER.matcher(declaration);
      boolean isFunction = function.matches();
      if (!isFunction && !plain.matches()) {
        throw new RclException("the member '" + declaration + "' of " + name + " is not plain C");
      }
      Extent extent = isFunction ? POINTER : extentOfMember(plain);
      int offset = roundUp(end, extent.alignment);
      offsets.put(isFunction ? function.group(1) : plain.group(3), offset);
      end = offset + extent.bytes;
      strictest = Math.max(strictest, extent.alignment);
    }
    return new Struct(name, roundUp(end, strictest), strictest, offsets);
  }

  private Extent extentOfMember(Matcher member) {
    Extent one = extent(member.group(2).strip());
    int length = member.group(4) == null ? 1 : constant(member.group(4));
    int alignment = member.group(1) == null ? 1 : Integer.parseInt(member.group(1));
    if ((long) one.bytes * length > MAX_MEMBER_BYTES) {
      throw new RclException("the member " + member.group(3) + " is too large");
    }
    return new Extent(one.bytes * length, Math.max(one.alignment, alignment));
  }

  private Extent extent(String type) {
    if (type.contains("*")) {
      return POINTER;
    }
    String name = type.startsWith("enum ") ? "enum" : resolved(String.join(" ", words(type)));
    return switch (name) {
      case "bool", "char", "int8_t", "uint8_t" -> new Extent(1, 1);
      case "int16_t", "uint16_t" -> new Extent(2, 2);
      case "enum", "int", "float", "int32_t", "uint32_t" -> new Extent(4, 4);
      case "size_t", "double", "int64_t", "uint64_t", "uint_least64_t" -> new Extent(8, 8);
      default -> new Extent(struct(name).bytes, struct(name).alignment);
    };
  }

  private String resolved(String type) {
    String name = type;
    // Bounded, since aliases may form a loop.
    for (int step = 0; step < aliases.size() && !bodies.containsKey(name); step++) {
      String alias = aliases.get(name);
      if (alias == null) {
        break;
      }
      name = alias;
    }
    return name;
  }

  private int constant(String name) {
    String value = defines.getOrDefault(name, name);
    Matcher sizeOf = SIZE_OF.matcher(value);
    if (sizeOf.matches()) {
      return extent(sizeOf.group(1)).bytes;
    }
    if (!value.matches("[1-9]\\d{0,5}[uU]?")) {
      throw new RclException("the length " + name + " is not a plain number");
    }
    return Integer.parseInt(value.replaceAll("\\D", ""));
  }

  private static List<String> words(String text) {
    List<String> words = new ArrayList<>(List.of(text.strip().split("\\s+")));
    words.removeAll(QUALIFIERS);
    return words;
  }

  private static int roundUp(int offset, int alignment) {
    return Math.ceilDiv(offset, alignment) * alignment;
  }
}
