package dev.cover.internal.ros.rcl;

import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** The layout of a message, read from {@code rosidl_typesupport_introspection_c}. */
public final class MessageType {
  private static final String INTROSPECTION = "rosidl_typesupport_introspection_c";
  private static final Map<String, MessageType> KNOWN = new ConcurrentHashMap<>();

  private static final int SUPPORT_DATA = Layout.installed().typeSupportData;
  private static final Layout.Members TYPE = Layout.installed().members;
  private static final Layout.Member MEMBER = Layout.installed().member;

  private final String name;
  private final Map<String, Field> fields = new HashMap<>();
  final long size;
  final CFunction init;
  final CFunction fini;

  private MessageType(long members) {
    name = Memory.textBehind(members + TYPE.name());
    size = Memory.getLong(members + TYPE.size());
    init = functionAt(members + TYPE.init());
    fini = functionAt(members + TYPE.fini());
    for (int i = 0; i < Memory.getInt(members + TYPE.count()); i++) {
      Field field = readField(Memory.getLong(members + TYPE.members()) + (long) i * MEMBER.bytes());
      fields.put(field.name(), field);
    }
  }

  /** The type with a name such as {@code cover_msgs/srv/Plan_Request}. */
  public static MessageType of(String name) {
    return KNOWN.computeIfAbsent(name, _ -> new MessageType(members(name)));
  }

  /** Whether a message type is installed. */
  public static boolean isInstalled(String name) {
    try {
      members(name);
      return true;
    } catch (RclException missing) {
      return false;
    }
  }

  /** A message with default values, which the caller must close. */
  public OwnedMessage create() {
    return new OwnedMessage(this);
  }

  /** A message that is filled in, which the caller must close. */
  OwnedMessage create(Consumer<Message> fill) {
    OwnedMessage message = create();
    try {
      fill.accept(message);
      return message;
    } catch (RuntimeException fault) {
      message.close();
      throw fault;
    }
  }

  /** A deep copy of a message of the named type, which the caller must close. */
  static OwnedMessage copy(String name, Message source) {
    if (!source.type.equals(of(name))) {
      throw new IllegalArgumentException("the message is not a " + name);
    }
    OwnedMessage copy = source.type.create();
    CFunction assign = generated(name, "rosidl_generator_c", name.replace("/", "__") + "__copy");
    if (!CFunction.isTrue(assign.call(source.address, copy.address))) {
      throw new OutOfMemoryError("no native memory for a " + name);
    }
    return copy;
  }

  /** Whether this distribution's version of the type has a field. */
  public boolean has(String field) {
    return fields.containsKey(field);
  }

  /** Follows no pointer of the type's, so it is safe even if the headers are another's. */
  static long sizeOf(String name) {
    return Memory.getLong(members(name) + TYPE.size());
  }

  /** The type support that rcl wants, for a kind that is "message" or "service". */
  static long support(String kind, String name) {
    return handle("rosidl_typesupport_c", kind, name);
  }

  Field field(String fieldName) {
    Field field = fields.get(fieldName);
    if (field == null) {
      throw new RclException("the installed " + name + " has no field " + fieldName);
    }
    return field;
  }

  private static long members(String name) {
    return Memory.getLong(handle(INTROSPECTION, "message", name) + SUPPORT_DATA);
  }

  private static long handle(String support, String kind, String name) {
    String symbol = support + "__get_" + kind + "_type_support_handle__" + name.replace("/", "__");
    return generated(name, support, symbol).call(0);
  }

  /** A function from one of the libraries that are generated for a type's package. */
  private static CFunction generated(String name, String library, String symbol) {
    return NativeLibrary.load(name.substring(0, name.indexOf('/')) + "__" + library)
        .function(symbol);
  }

  private CFunction functionAt(long pointer) {
    return new CFunction(name, MemorySegment.ofAddress(Memory.getLong(pointer)));
  }

  private Field readField(long member) {
    Field.Kind kind = Field.Kind.of(Memory.getByte(member + MEMBER.type()));
    MessageType nested =
        kind == Field.Kind.MESSAGE
            ? new MessageType(
                Memory.getLong(Memory.getLong(member + MEMBER.nested()) + SUPPORT_DATA))
            : null;
    long length = Memory.getLong(member + MEMBER.arraySize());
    boolean isSequence =
        Memory.getByte(member + MEMBER.isArray()) != 0
            && (length == 0 || Memory.getByte(member + MEMBER.isBounded()) != 0);
    return new Field(
        Memory.textBehind(member),
        kind,
        Memory.getInt(member + MEMBER.offset()),
        nested,
        isSequence ? 0 : (int) Math.max(1, length),
        isSequence ? functionAt(member + MEMBER.resize()) : null);
  }
}
