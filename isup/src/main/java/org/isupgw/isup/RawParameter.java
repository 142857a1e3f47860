package org.isupgw.isup;

/** A parameter as it travels: its name code and its content, without the length octet. */
public record RawParameter(int code, Octets octets) {
  public RawParameter {
    if (code < 1 || code > 0xFF) {
      throw new IllegalArgumentException("a parameter code must be 1 to 255, not " + code);
    }
    Check.range("the length of a parameter", octets.length(), 0xFF);
  }

  @Override
  public String toString() {
    return "0x" + Octets.of(code) + "=" + octets;
  }
}
