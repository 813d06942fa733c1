// Usage: load JOINTS (NAME POSITION)... OBSTACLE... OBSTACLE...
// Publishes joint states and poses at 1 kHz, and reads the markers as RViz would. The obstacles
// are given twice, and glide between the two arrangements so that the markers keep changing.
#include <math.h>
#include <rosidl_runtime_c/primitives_sequence_functions.h>
#include <sensor_msgs/msg/joint_state.h>
#include <visualization_msgs/msg/marker_array.h>

#include "peer.h"

static rcl_publisher_t advertise(const rosidl_message_type_support_t *type, const char *topic) {
  rcl_publisher_t publisher = rcl_get_zero_initialized_publisher();
  rcl_publisher_options_t options = rcl_publisher_get_default_options();
  options.qos = rmw_qos_profile_sensor_data;
  check(rcl_publisher_init(&publisher, &node, type, topic, &options));
  return publisher;
}

int main(int argc, char **argv) {
  join("bench_load");
  int joints = atoi(argv[1]);
  sensor_msgs__msg__JointState *state = sensor_msgs__msg__JointState__create();
  rosidl_runtime_c__String__Sequence__init(&state->name, joints);
  rosidl_runtime_c__double__Sequence__init(&state->position, joints);
  for (int j = 0; j < joints; j++) {
    rosidl_runtime_c__String__assign(&state->name.data[j], argv[2 + 2 * j]);
    state->position.data[j] = atof(argv[3 + 2 * j]);
  }
  char **words = argv + 2 + 2 * joints;
  int each = (argc - 2 - 2 * joints) / 2;
  cover_msgs__msg__ObstacleArray from = {0}, to = {0};
  cover_msgs__msg__ObstacleArray *poses = cover_msgs__msg__ObstacleArray__create();
  read_obstacles(&from, each, words);
  read_obstacles(&to, each, words + each);
  read_obstacles(poses, each, words);

  rcl_publisher_t states =
      advertise(ROSIDL_GET_MSG_TYPE_SUPPORT(sensor_msgs, msg, JointState), "/joint_states");
  rcl_publisher_t obstacles =
      advertise(ROSIDL_GET_MSG_TYPE_SUPPORT(cover_msgs, msg, ObstacleArray), "/cover/obstacles");
  rcl_subscription_t markers = rcl_get_zero_initialized_subscription();
  rcl_subscription_options_t options = rcl_subscription_get_default_options();
  check(rcl_subscription_init(&markers, &node,
                              ROSIDL_GET_MSG_TYPE_SUPPORT(visualization_msgs, msg, MarkerArray),
                              "/cover/markers", &options));
  puts("ready");
  fflush(stdout);

  for (int64_t due = now(CLOCK_MONOTONIC);; due += RCL_MS_TO_NS(1)) {
    struct timespec wake = {.tv_sec = due / RCL_S_TO_NS(1), .tv_nsec = due % RCL_S_TO_NS(1)};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &wake, NULL);
    double share = (1 + sin(due * 1e-9)) / 2;
    for (size_t i = 0; i < poses->obstacles.size; i++) {
      geometry_msgs__msg__Point *a = &from.obstacles.data[i].pose.position;
      geometry_msgs__msg__Point *b = &to.obstacles.data[i].pose.position;
      poses->obstacles.data[i].pose.position.x = a->x + share * (b->x - a->x);
      poses->obstacles.data[i].pose.position.y = a->y + share * (b->y - a->y);
    }
    check(rcl_publish(&states, state, NULL));
    check(rcl_publish(&obstacles, poses, NULL));
  }
}
