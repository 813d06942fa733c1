/** The paper's query: the lookup, the reasons for a refusal, and the fallback planner. */
@NullMarked
package dev.cover.internal.query;

import org.jspecify.annotations.NullMarked;
