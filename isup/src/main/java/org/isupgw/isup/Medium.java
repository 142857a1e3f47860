package org.isupgw.isup;

/** A transmission medium, required or used (Q.767 C.3.35). */
public record Medium(int value) {
  private static final Meanings MEANINGS = new Meanings();

  public static final Medium SPEECH = named(0, "speech");
  public static final Medium UNRESTRICTED_64K = named(2, "64 kbit/s unrestricted");
  public static final Medium AUDIO_3_1_KHZ = named(3, "3.1 kHz audio");
  public static final Medium PREFERRED_64K = named(6, "64 kbit/s preferred");
  public static final Medium UNRESTRICTED_2X64K = named(7, "2 x 64 kbit/s unrestricted");
  public static final Medium UNRESTRICTED_384K = named(8, "384 kbit/s unrestricted");
  public static final Medium UNRESTRICTED_1536K = named(9, "1536 kbit/s unrestricted");
  public static final Medium UNRESTRICTED_1920K = named(10, "1920 kbit/s unrestricted");

  public Medium {
    Check.range("a transmission medium", value, 0xFF);
  }

  private static Medium named(int value, String meaning) {
    return new Medium(MEANINGS.name(value, meaning));
  }

  @Override
  public String toString() {
    return MEANINGS.apply(value);
  }
}
