package dev.shardsort.tools.generate;

import java.math.BigInteger;

/** gensort's generator: X(0) = 0 and X(n + 1) = A·X(n) + C modulo 2^128. */
final class GensortRandom {
  private static final BigInteger A = new BigInteger("2360ed051fc65da44385df649fccf645", 16);
  private static final BigInteger C = new BigInteger("4a696d47726179524950202020202001", 16);
  private static final BigInteger MODULUS = BigInteger.ONE.shiftLeft(128);
  private static final long A_HIGH = A.shiftRight(Long.SIZE).longValue();
  private static final long A_LOW = A.longValue();
  private static final long C_HIGH = C.shiftRight(Long.SIZE).longValue();
  private static final long C_LOW = C.longValue();

  private long high;
  private long low;

  /** Starts at X({@code position}), reached by squaring the step rather than by walking there. */
  GensortRandom(BigInteger position) {
    BigInteger value = BigInteger.ZERO;
    BigInteger multiplier = A;
    BigInteger increment = C;
    for (int bit = 0; bit < position.bitLength(); bit++) {
      if (position.testBit(bit)) {
        value = value.multiply(multiplier).add(increment).mod(MODULUS);
      }
      increment = increment.multiply(multiplier).add(increment).mod(MODULUS);
      multiplier = multiplier.multiply(multiplier).mod(MODULUS);
    }
    high = value.shiftRight(Long.SIZE).longValue();
    low = value.longValue();
  }

  void advance() {
    long productHigh = unsignedMultiplyHigh(low, A_LOW) + low * A_HIGH + high * A_LOW;
    low = low * A_LOW + C_LOW;
    long send = Long.compareUnsigned(low, C_LOW) < 0 ? 1 : 0;
    high = productHigh + C_HIGH + send;
  }

  long high() {
    return high;
  }

  long low() {
    return low;
  }

  // Math has this only from Java 18.
  private static long unsignedMultiplyHigh(long left, long right) {
    return Math.multiplyHigh(left, right) + ((left >> 63) & right) + ((right >> 63) & left);
  }
}
