/**
 * Checks a roadmap's answers by brute force. Its kinematics, splines and distances are its own: it
 * reads the data records and asks the lookup, and shares no code with what made the proofs.
 */
@NullMarked
package dev.cover.internal.audit;

import org.jspecify.annotations.NullMarked;
