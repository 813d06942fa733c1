package dev.cover.internal.partition;

import java.util.Arrays;

/** Distinct signatures, each with a weight, numbered in the order of their arrival. */
public final class SignatureHistogram {
  final int words;
  private long[] signatures;
  private double[] weights = new double[16];

  /** Open addressing: a signature's number plus one. */
  private int[] slots = new int[32];

  private int size;

  public SignatureHistogram(int words) {
    this.words = words;
    signatures = new long[weights.length * words];
  }

  /** Adds to a signature's weight, and returns its number. */
  public int add(long[] signature, double weight) {
    int slot = hash(signature, 0) & (slots.length - 1);
    for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
      int index = slots[slot] - 1;
      if (Arrays.equals(signatures, index * words, (index + 1) * words, signature, 0, words)) {
        weights[index] += weight;
        return index;
      }
    }
    System.arraycopy(signature, 0, signatures, size * words, words);
    weights[size] = weight;
    slots[slot] = ++size;
    if (size == weights.length) {
      grow();
    }
    return size - 1;
  }

  public void addAll(SignatureHistogram other) {
    for (int i = 0; i < other.size; i++) {
      add(other.signature(i), other.weights[i]);
    }
  }

  public int size() {
    return size;
  }

  public double weight(int index) {
    return weights[index];
  }

  public long[] signature(int index) {
    return Arrays.copyOfRange(signatures, index * words, (index + 1) * words);
  }

  long word(int index, int word) {
    return signatures[index * words + word];
  }

  /** All the signatures in a row. */
  public long[] flat() {
    return Arrays.copyOf(signatures, size * words);
  }

  private void grow() {
    weights = Arrays.copyOf(weights, 2 * size);
    signatures = Arrays.copyOf(signatures, 2 * size * words);
    slots = new int[4 * size];
    for (int index = 0; index < size; index++) {
      int slot = hash(signatures, index * words) & (slots.length - 1);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = index + 1;
    }
  }

  private int hash(long[] array, int from) {
    long hash = 0;
    for (int w = 0; w < words; w++) {
      hash = (hash ^ array[from + w]) * 0x9E3779B97F4A7C15L;
      hash = (hash ^ hash >>> 32) * 0xD6E8FEB86659FD93L;
    }
    return (int) (hash >>> 33);
  }
}
