package dev.cover.internal.description;

/** What says which of an arm's links may touch, and so whether a user can change that. */
public enum SrdfSource {
  PRESET,
  FILE,
  NONE
}
