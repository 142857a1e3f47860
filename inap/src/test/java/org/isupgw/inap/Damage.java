package org.isupgw.inap;

import java.util.Arrays;
import java.util.Random;
import org.isupgw.isup.Octets;

/** Damages messages for the fuzz tests. */
public final class Damage {
  /** Octets with a meaning of their own in a length, a pointer or a tag. */
  private static final int[] TELLING = {0x00, 0x01, 0x1F, 0x30, 0x7F, 0x80, 0x81, 0x84, 0xFF};

  private Damage() {}

  /** The message with one to three octets changed, dropped or added, or its end cut off. */
  public static Octets of(Octets message, Random random) {
    byte[] bytes = message.toByteArray();
    for (int faults = 1 + random.nextInt(3); faults > 0 && bytes.length > 0; faults--) {
      int at = random.nextInt(bytes.length);
      switch (random.nextInt(8)) {
        case 0 -> bytes = Arrays.copyOf(bytes, at);
        case 1 -> System.arraycopy(bytes, at + 1, bytes, at, bytes.length - at - 1);
        case 2 -> {
          bytes = Arrays.copyOf(bytes, bytes.length + 1);
          System.arraycopy(bytes, at, bytes, at + 1, bytes.length - at - 1);
        }
        case 3, 4 -> bytes[at] = (byte) TELLING[random.nextInt(TELLING.length)];
        case 5 -> bytes[at] = (byte) (bytes[at] ^ (1 << random.nextInt(8)));
        default -> bytes[at] = (byte) random.nextInt();
      }
    }
    return Octets.copyOf(bytes);
  }
}
