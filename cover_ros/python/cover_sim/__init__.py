"""A simulated arm and obstacles, for the demo, the launch file and the tests."""
