package dev.cover.internal.robot;

/**
 * The motor and gear of a commanded joint. Torques are in Nm, or in N if the joint slides.
 *
 * @param maxTorque infinite if there is no limit
 * @param maxTorqueRate per second; infinite if there is no limit
 * @param rotorInertia what the motor adds to the joint's inertia, in kg m²
 * @param friction the dry friction that the arm does not compensate
 */
public record Drive(double maxTorque, double maxTorqueRate, double rotorInertia, double friction) {}
