package dev.cover.internal.ros.rcl;

import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the nodes of the ROS graph offer and ask for. */
public final class Graph {
  private static final long STRING_ARRAY_BYTES = Layout.installed().stringArrayBytes;

  private Graph() {}

  /** Each service's full name, with its types. A client alone is enough for one to be listed. */
  public static Map<String, List<String>> services(Node node) {
    try (Arena arena = Arena.ofConfined()) {
      long found = arena.allocate(STRING_ARRAY_BYTES + Rcl.HANDLE_BYTES, Memory.POINTER).address();
      Rcl.check(
          Rcl.function("rcl_get_service_names_and_types")
              .call(node.handle, Rcl.ALLOCATOR.address(), found),
          "list the services");
      List<String> names = strings(found);
      long types = Memory.getLong(found + STRING_ARRAY_BYTES);
      Map<String, List<String>> services = new HashMap<>();
      for (int i = 0; i < names.size(); i++) {
        services.put(names.get(i), strings(types + i * STRING_ARRAY_BYTES));
      }
      Rcl.check(Rcl.function("rcl_names_and_types_fini").call(found), "list the services");
      return services;
    }
  }

  private static List<String> strings(long array) {
    List<String> strings = new ArrayList<>();
    long data = Memory.getLong(array + Memory.POINTER);
    for (long i = 0; i < Memory.getLong(array); i++) {
      strings.add(Memory.textBehind(data + i * Memory.POINTER));
    }
    return strings;
  }
}
