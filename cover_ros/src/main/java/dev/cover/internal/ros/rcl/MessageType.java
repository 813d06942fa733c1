package dev.cover.internal.ros.rcl;

import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The layout of a message, read from {@code rosidl_typesupport_introspection_c}. */
public final class MessageType {
  private static final String INTROSPECTION = "rosidl_typesupport_introspection_c";
  private static final Map<String, MessageType> KNOWN = new ConcurrentHashMap<>();

  // Offsets in rosidl_message_type_support_t, MessageMembers and MessageMember.
  private static final int SUPPORT_DATA = 8;
  private static final int TYPE_NAME = 8;
  private static final int TYPE_COUNT = 16;
  private static final int TYPE_SIZE = 24;
  private static final int TYPE_MEMBERS = 40;
  private static final int TYPE_INIT = 48;
  private static final int TYPE_FINI = 56;
  private static final int MEMBER_BYTES = 112;
  private static final int MEMBER_TYPE = 8;
  private static final int MEMBER_NESTED = 24;
  private static final int MEMBER_IS_ARRAY = 33;
  private static final int MEMBER_ARRAY_SIZE = 40;
  private static final int MEMBER_IS_BOUNDED = 48;
  private static final int MEMBER_OFFSET = 52;
  private static final int MEMBER_RESIZE = 104;

  private final String name;
  private final Map<String, Field> fields = new HashMap<>();
  final long size;
  final CFunction init;
  final CFunction fini;

  private MessageType(long members) {
    name = Memory.textBehind(members + TYPE_NAME);
    size = Memory.getLong(members + TYPE_SIZE);
    init = functionAt(members + TYPE_INIT);
    fini = functionAt(members + TYPE_FINI);
    for (int i = 0; i < Memory.getInt(members + TYPE_COUNT); i++) {
      Field field = readField(Memory.getLong(members + TYPE_MEMBERS) + (long) i * MEMBER_BYTES);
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

  /** Whether this distribution's version of the type has a field. */
  public boolean has(String field) {
    return fields.containsKey(field);
  }

  /** Reads only what lies at the same offsets in every distribution. */
  static long sizeOf(String name) {
    return Memory.getLong(members(name) + TYPE_SIZE);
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
    String library = name.substring(0, name.indexOf('/')) + "__" + support;
    return NativeLibrary.load(library).function(symbol).call(0);
  }

  private CFunction functionAt(long pointer) {
    return new CFunction(name, MemorySegment.ofAddress(Memory.getLong(pointer)));
  }

  private Field readField(long member) {
    Field.Kind kind = Field.Kind.of(Memory.getByte(member + MEMBER_TYPE));
    MessageType nested =
        kind == Field.Kind.MESSAGE
            ? new MessageType(Memory.getLong(Memory.getLong(member + MEMBER_NESTED) + SUPPORT_DATA))
            : null;
    long length = Memory.getLong(member + MEMBER_ARRAY_SIZE);
    boolean isSequence =
        Memory.getByte(member + MEMBER_IS_ARRAY) != 0
            && (length == 0 || Memory.getByte(member + MEMBER_IS_BOUNDED) != 0);
    return new Field(
        Memory.textBehind(member),
        kind,
        Memory.getInt(member + MEMBER_OFFSET),
        nested,
        isSequence ? 0 : (int) Math.max(1, length),
        isSequence ? functionAt(member + MEMBER_RESIZE) : null);
  }
}
