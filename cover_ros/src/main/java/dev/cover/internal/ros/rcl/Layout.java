package dev.cover.internal.ros.rcl;

import dev.cover.internal.ros.rcl.Headers.Struct;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sizes and offsets that the binding uses, in bytes, as a ROS 2's own headers give them. What
 * the binding takes for granted is checked here, so a distribution works or is refused.
 */
final class Layout {
  private static final String INTROSPECTION = "rosidl_typesupport_introspection_c";
  private static final List<String> ENDPOINTS =
      List.of("publisher", "subscription", "service", "client");

  private static final String HEADERS =
      """
      rcutils/allocator.h rcutils/logging.h rcutils/types/string_array.h
      rmw/time.h rmw/types.h rmw/names_and_types.h
      rcl/allocator.h rcl/arguments.h rcl/client.h rcl/context.h rcl/graph.h rcl/guard_condition.h
      rcl/init.h rcl/init_options.h rcl/logging.h rcl/logging_rosout.h rcl/node.h
      rcl/node_options.h rcl/publisher.h rcl/service.h rcl/subscription.h rcl/wait.h
      rcl_yaml_param_parser/types.h rosidl_runtime_c/message_type_support_struct.h
      rosidl_runtime_c/primitives_sequence.h rosidl_runtime_c/string.h
      rosidl_typesupport_introspection_c/message_introspection.h
      """;

  /** How each function is called, in the letters of {@link Headers#signature}. */
  private static final String CALLS =
      """
      rcl_init=wwww rcl_shutdown=w rcl_context_fini=w rcl_init_options_init=wS
      rcl_init_options_fini=w rcl_arguments_get_count_unparsed_ros=w
      rcl_arguments_get_unparsed_ros=wSw rcl_arguments_get_param_overrides=ww
      rcl_logging_configure=ww rcl_logging_fini= rcl_logging_rosout_enabled=
      rcl_logging_rosout_init_publisher_for_node=w rcl_logging_rosout_fini_publisher_for_node=w
      rcl_node_init=wwwww rcl_node_fini=w rcl_node_get_fully_qualified_name=w
      rcl_node_get_logger_name=w rcl_node_resolve_name=wwSwww
      rcl_node_type_description_service_init=ww
      rcl_node_type_description_service_handle_request=wwww
      rcl_publisher_init=wwwww rcl_publisher_fini=ww rcl_publish=www
      rcl_publisher_get_subscription_count=ww
      rcl_subscription_init=wwwww rcl_subscription_fini=ww rcl_take=wwww
      rcl_service_init=wwwww rcl_service_fini=ww rcl_take_request=www rcl_send_response=www
      rcl_client_init=wwwww rcl_client_fini=ww rcl_send_request=www rcl_take_response=www
      rcl_service_server_is_available=www rcl_get_service_names_and_types=www
      rcl_names_and_types_fini=w
      rcl_guard_condition_init=wwS rcl_guard_condition_fini=w rcl_trigger_guard_condition=w
      rcl_wait_set_init=wwwwwwwwS rcl_wait_set_fini=w rcl_wait_set_clear=w rcl_wait=ww
      rcl_wait_set_add_guard_condition=www rcl_wait_set_add_subscription=www
      rcl_wait_set_add_client=www rcl_wait_set_add_service=www
      """;

  private static volatile @Nullable Layout installed;

  /** Introspection's description of a message. */
  record Members(int name, int count, int size, int members, int init, int fini) {}

  /** Introspection's description of one field. */
  record Member(
      int bytes,
      int type,
      int nested,
      int isArray,
      int arraySize,
      int isBounded,
      int offset,
      int resize) {}

  record QosProfile(int history, int depth, int reliability, int durability) {}

  record RequestId(int bytes, int sequenceNumber) {}

  /** Parallel arrays of names and values. */
  record Table(int bytes, int names, int values, int count) {}

  /** A parameter's value: a pointer for each type, of which one is set. */
  record Variant(int bytes, int flag, int integer, int number, int text, int texts) {}

  final int handleBytes;
  final int optionsBytes;
  final int allocatorBytes;
  final int stringBytes;
  final int stringArrayBytes;
  final int jointStateBytes;
  final int typeSupportData;
  final Members members;
  final Member member;
  final QosProfile qos;
  final RequestId requestId;
  final Table parameterNodes;
  final Table parameters;
  final Variant variant;
  private final Headers headers;

  Layout(List<Path> prefixes) {
    headers = new Headers(prefixes);
    words(HEADERS).forEach(headers::read);
    checkCalls();
    checkLeadingMembers();
    handleBytes =
        largest("rcl_%s_t", "wait_set", "node", "context", "guard_condition", "init_options");
    optionsBytes = largest("rcl_%s_options_t", "node");
    allocatorBytes = headers.struct("rcutils_allocator_t").bytes();
    stringBytes = headers.struct("rosidl_runtime_c__String").bytes();
    stringArrayBytes = headers.struct("rcutils_string_array_t").bytes();
    // A stamp, a frame's name and four sequences.
    jointStateBytes = Long.BYTES + stringBytes + 4 * sequence().bytes();
    typeSupportData = headers.struct("rosidl_message_type_support_t").offset("data");
    members = members(headers.struct(INTROSPECTION + "__MessageMembers"));
    member = member(headers.struct(INTROSPECTION + "__MessageMember"));
    qos = qos(headers.struct("rmw_qos_profile_t"));
    Struct id = headers.struct("rmw_request_id_t");
    requestId = new RequestId(id.bytes(), id.offset("sequence_number"));
    parameterNodes = table("rcl_params_t", "node_names", "params", "num_nodes");
    parameters = table("rcl_node_params_t", "parameter_names", "parameter_values", "num_params");
    variant = variant(headers.struct("rcl_variant_t"));
  }

  /** That of the sourced ROS 2. */
  static Layout installed() {
    Layout layout = installed;
    if (layout == null) {
      layout = new Layout(Distribution.prefixes());
      installed = layout;
    }
    return layout;
  }

  /** Prints a C file that compiles only if the sourced ROS 2's headers were read correctly. */
  static void main() {
    words(HEADERS).forEach(header -> System.out.println("#include <" + header + ">"));
    System.out.println("ROSIDL_RUNTIME_C__PRIMITIVE_SEQUENCE(STRUCT_NAME, double)");
    System.out.print(installed().headers.asAssertions());
  }

  /** Where a wait set keeps its array of a kind of endpoint. */
  int waitSetArray(String kind) {
    return headers.struct("rcl_wait_set_t").offset(kind + "s");
  }

  private void checkCalls() {
    for (String call : words(CALLS).toList()) {
      String function = call.substring(0, call.indexOf('='));
      // One that is missing is named when it is looked up, unless the binding can do without it.
      if (headers.signature(function).filter(is -> !call.equals(function + "=" + is)).isPresent()) {
        throw new RclException(function + " has other parameters than this release calls it with");
      }
    }
  }

  private void checkLeadingMembers() {
    begins(sequence(), "data", "size");
    begins(headers.struct("rosidl_runtime_c__String"), "data", "size", "capacity");
    begins(headers.struct("rcutils_string_array_t"), "size", "data");
    begins(headers.struct("rcutils_log_location_t"), "function_name", "file_name", "line_number");
    begins(headers.struct("rmw_names_and_types_t"), "names", "types");
    begins(headers.struct("rcl_context_t"), "global_arguments");
    begins(headers.struct(INTROSPECTION + "__MessageMember"), "name_");
    ENDPOINTS.forEach(kind -> begins(headers.struct("rcl_" + kind + "_options_t"), "qos"));
    Map<String, Integer> guard = headers.struct("rcl_guard_condition_options_t").offsets();
    if (!guard.equals(Map.of("allocator", 0))) {
      throw new RclException("a guard condition's options hold more than an allocator");
    }
    Stream.of("subscription", "client", "service").forEach(this::waitSetArray);
  }

  private static void begins(Struct struct, String... members) {
    List<String> first = struct.offsets().keySet().stream().limit(members.length).toList();
    if (!first.equals(List.of(members))) {
      throw new RclException(struct.name() + " begins with " + first + ", not " + List.of(members));
    }
  }

  /** A sequence of numbers, under the name that it has in the macro that declares them all. */
  private Struct sequence() {
    return headers.struct("rosidl_runtime_c__STRUCT_NAME__Sequence");
  }

  private int largest(String pattern, String... besidesEndpoints) {
    return Stream.concat(ENDPOINTS.stream(), Stream.of(besidesEndpoints))
        .mapToInt(kind -> headers.struct(pattern.replace("%s", kind)).bytes())
        .reduce(0, Math::max);
  }

  private Table table(String name, String names, String values, String count) {
    Struct s = headers.struct(name);
    return new Table(s.bytes(), s.offset(names), s.offset(values), s.offset(count));
  }

  private static Members members(Struct s) {
    return new Members(
        s.offset("message_name_"),
        s.offset("member_count_"),
        s.offset("size_of_"),
        s.offset("members_"),
        s.offset("init_function"),
        s.offset("fini_function"));
  }

  private static Member member(Struct s) {
    return new Member(
        s.bytes(),
        s.offset("type_id_"),
        s.offset("members_"),
        s.offset("is_array_"),
        s.offset("array_size_"),
        s.offset("is_upper_bound_"),
        s.offset("offset_"),
        s.offset("resize_function"));
  }

  private static QosProfile qos(Struct s) {
    return new QosProfile(
        s.offset("history"), s.offset("depth"), s.offset("reliability"), s.offset("durability"));
  }

  private static Variant variant(Struct s) {
    return new Variant(
        s.bytes(),
        s.offset("bool_value"),
        s.offset("integer_value"),
        s.offset("double_value"),
        s.offset("string_value"),
        s.offset("string_array_value"));
  }

  private static Stream<String> words(String text) {
    return Stream.of(text.strip().split("\\s+"));
  }
}
