// Usage: floor OBSTACLE...
// The least that any service on rcl can cost: it asks the node once, then repeats that reply.
#include "peer.h"

int main(int argc, char **argv) {
  join("floor");
  cover_msgs__srv__Plan_Request *request = cover_msgs__srv__Plan_Request__create();
  cover_msgs__srv__Plan_Response *response = cover_msgs__srv__Plan_Response__create();
  read_obstacles(&request->arrangement, argc - 1, argv + 1);
  rcl_client_t client = connect_to("/cover/plan");
  call(&client, request, response);
  check(rcl_client_fini(&client, &node));

  rcl_service_t service = rcl_get_zero_initialized_service();
  rcl_service_options_t options = rcl_service_get_default_options();
  check(rcl_service_init(&service, &node, PLAN, "/floor/plan", &options));
  printf("%zu\n", response->trajectory.points.size);
  fflush(stdout);
  for (rmw_request_id_t id;;) {
    check(rcl_wait_set_clear(&waits));
    check(rcl_wait_set_add_service(&waits, &service, NULL));
    check(rcl_wait(&waits, -1));
    if (rcl_take_request(&service, &id, request) == RCL_RET_OK) {
      check(rcl_send_response(&service, &id, response));
    }
  }
}
