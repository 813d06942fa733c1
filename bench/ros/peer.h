// What the native peers of `cover bench ros` share.
#pragma once

#include <cover_msgs/msg/obstacle.h>
#include <cover_msgs/msg/obstacle_array.h>
#include <cover_msgs/srv/plan.h>
#include <rcl/error_handling.h>
#include <rcl/graph.h>
#include <rcl/rcl.h>
#include <rosidl_runtime_c/string_functions.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define PLAN ROSIDL_GET_SRV_TYPE_SUPPORT(cover_msgs, srv, Plan)
#define PATIENCE_NS RCL_S_TO_NS(30)

static rcl_context_t context;
static rcl_node_t node;
static rcl_wait_set_t waits;

static inline void check(rcl_ret_t code) {
  if (code != RCL_RET_OK) {
    fprintf(stderr, "rcl returned %d: %s\n", code, rcl_get_error_string().str);
    exit(1);
  }
}

static inline int64_t now(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return RCL_S_TO_NS((int64_t)time.tv_sec) + time.tv_nsec;
}

static inline void join(const char *name) {
  rcl_init_options_t init = rcl_get_zero_initialized_init_options();
  check(rcl_init_options_init(&init, rcl_get_default_allocator()));
  check(rcl_init(0, NULL, &init, &context));
  rcl_node_options_t options = rcl_node_get_default_options();
  check(rcl_node_init(&node, name, "", &context, &options));
  check(rcl_wait_set_init(&waits, 0, 0, 0, 1, 1, 0, &context, rcl_get_default_allocator()));
}

// Each obstacle is six words: name, x, y, z, and the z and w of its quaternion.
static inline void read_obstacles(cover_msgs__msg__ObstacleArray *array, int count, char **words) {
  cover_msgs__msg__Obstacle__Sequence__init(&array->obstacles, count / 6);
  for (size_t i = 0; i < array->obstacles.size; i++, words += 6) {
    cover_msgs__msg__Obstacle *obstacle = &array->obstacles.data[i];
    rosidl_runtime_c__String__assign(&obstacle->name, words[0]);
    obstacle->pose.position.x = atof(words[1]);
    obstacle->pose.position.y = atof(words[2]);
    obstacle->pose.position.z = atof(words[3]);
    obstacle->pose.orientation.z = atof(words[4]);
    obstacle->pose.orientation.w = atof(words[5]);
  }
}

// Waits for the server, and a little longer, so that it has discovered the client too.
static inline rcl_client_t connect_to(const char *service) {
  rcl_client_t client = rcl_get_zero_initialized_client();
  rcl_client_options_t options = rcl_client_get_default_options();
  check(rcl_client_init(&client, &node, PLAN, service, &options));
  int64_t deadline = now(CLOCK_MONOTONIC) + PATIENCE_NS;
  for (bool available = false; !available;) {
    check(now(CLOCK_MONOTONIC) < deadline ? RCL_RET_OK : RCL_RET_TIMEOUT);
    check(rcl_service_server_is_available(&node, &client, &available));
    nanosleep(&(struct timespec){.tv_nsec = RCL_MS_TO_NS(50)}, NULL);
  }
  return client;
}

// Returns the round trip in nanoseconds. An answer that is no plan ends the program.
static inline int64_t call(rcl_client_t *client, const cover_msgs__srv__Plan_Request *request,
                           cover_msgs__srv__Plan_Response *response) {
  int64_t began = now(CLOCK_MONOTONIC), sequence;
  rmw_request_id_t id;
  check(rcl_send_request(client, request, &sequence));
  do {
    check(rcl_wait_set_clear(&waits));
    check(rcl_wait_set_add_client(&waits, client, NULL));
    check(rcl_wait(&waits, PATIENCE_NS));
  } while (rcl_take_response(client, &id, response) != RCL_RET_OK);
  int64_t took = now(CLOCK_MONOTONIC) - began;
  if (!response->success) {
    fprintf(stderr, "no plan: %s\n", response->message.data);
    exit(1);
  }
  return took;
}
