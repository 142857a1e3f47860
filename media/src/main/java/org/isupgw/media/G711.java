package org.isupgw.media;

/** The two companding laws of G.711, against 16-bit linear samples. */
public enum G711 {
  A_LAW {
    @Override
    public byte encode(int sample) {
      int magnitude = Math.min(sample < 0 ? ~sample : sample, Short.MAX_VALUE);
      int segment = segment(magnitude);
      int step = (magnitude >> (Math.max(segment, 1) + 3)) & 0x0F;
      return (byte) (((sample < 0 ? 0 : SIGN) | segment << 4 | step) ^ EVEN_BITS);
    }

    @Override
    public short decode(byte octet) {
      int code = octet ^ EVEN_BITS;
      int segment = (code >> 4) & 7;
      int middle = ((code & 0x0F) << 4) + 8;
      int magnitude = segment == 0 ? middle : (middle + 256) << (segment - 1);
      return (short) ((code & SIGN) != 0 ? magnitude : -magnitude);
    }
  },
  MU_LAW {
    @Override
    public byte encode(int sample) {
      int biased = Math.min(Math.abs(sample) + BIAS, Short.MAX_VALUE);
      int segment = segment(biased);
      int step = (biased >> (segment + 3)) & 0x0F;
      return (byte) ~((sample < 0 ? SIGN : 0) | segment << 4 | step);
    }

    @Override
    public short decode(byte octet) {
      int code = ~octet;
      int magnitude = ((((code & 0x0F) << 3) + BIAS) << ((code >> 4) & 7)) - BIAS;
      return (short) ((code & SIGN) != 0 ? -magnitude : magnitude);
    }
  };

  /** A-law silence: what an idle timeslot of an E1 carries. */
  public static final byte IDLE = (byte) 0xD5;

  private static final int SIGN = 0x80;
  private static final int EVEN_BITS = 0x55;
  private static final int BIAS = 0x84;

  public abstract byte encode(int sample);

  public abstract short decode(byte octet);

  /** For each octet of this law, the octet of the other whose interval holds its value. */
  public byte[] tableTo(G711 other) {
    byte[] table = new byte[256];
    for (int octet = 0; octet < table.length; octet++) {
      table[octet] = other == this ? (byte) octet : other.encode(decode((byte) octet));
    }
    return table;
  }

  private static int segment(int magnitude) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(magnitude >> 8);
  }
}
