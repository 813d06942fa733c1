// Usage: client OBSTACLE...
// For each line "node N" or "floor N", makes N calls and prints one line of nanoseconds: for each
// call its round trip, and then the lookup time that the reply gives.
#include <string.h>

#include "peer.h"

int main(int argc, char **argv) {
  join("bench_client");
  cover_msgs__srv__Plan_Request *request = cover_msgs__srv__Plan_Request__create();
  cover_msgs__srv__Plan_Response *response = cover_msgs__srv__Plan_Response__create();
  read_obstacles(&request->arrangement, argc - 1, argv + 1);
  rcl_client_t clients[2] = {0};
  char target[8];
  int calls;
  puts("ready");
  while (fflush(stdout) == 0 && scanf("%7s %d", target, &calls) == 2) {
    bool is_floor = strcmp(target, "floor") == 0;
    if (clients[is_floor].impl == NULL) {
      clients[is_floor] = connect_to(is_floor ? "/floor/plan" : "/cover/plan");
    }
    for (int i = 0; i < calls; i++) {
      long long round_trip = call(&clients[is_floor], request, response);
      builtin_interfaces__msg__Duration lookup = response->lookup_time;
      printf("%lld %lld ", round_trip, RCL_S_TO_NS((long long)lookup.sec) + lookup.nanosec);
    }
    puts("");
  }
  return 0;
}
