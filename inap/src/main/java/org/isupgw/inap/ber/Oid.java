package org.isupgw.inap.ber;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** An object identifier. */
public record Oid(List<Long> arcs) {
  private static final long LARGEST_ARC = 0xFFFF_FFFFL;

  /** The first two arcs share one number (X.690 8.19.4). */
  private static final int PER_ROOT = 40;

  private static final int LAST_ROOT = 2;

  public Oid {
    arcs = List.copyOf(arcs);
    if (arcs.size() < 2
        || arcs.stream().anyMatch(arc -> arc < 0 || arc > LARGEST_ARC)
        || arcs.get(0) > LAST_ROOT
        || (arcs.get(0) < LAST_ROOT && arcs.get(1) >= PER_ROOT)) {
      throw new IllegalArgumentException("an object identifier is written as 0.4.0.1.1.1.0.0");
    }
  }

  /**
   * Reads the dotted form.
   *
   * @throws IllegalArgumentException if it is not one
   */
  public static Oid parse(String dotted) {
    return new Oid(Arrays.stream(dotted.split("\\.", -1)).map(Long::valueOf).toList());
  }

  static Oid read(byte[] contents) throws BerException {
    if (contents.length == 0 || contents[contents.length - 1] < 0) {
      throw new BerException("an object identifier is cut short");
    }
    List<Long> arcs = new ArrayList<>();
    long arc = 0;
    for (byte octet : contents) {
      arc = arc << 7 | (octet & 0x7F);
      if (arc > LARGEST_ARC) {
        throw new BerException("an arc of an object identifier is too large");
      }
      if (octet >= 0) {
        if (arcs.isEmpty()) {
          long root = Math.min(arc / PER_ROOT, LAST_ROOT);
          arcs.add(root);
          arc -= root * PER_ROOT;
        }
        arcs.add(arc);
        arc = 0;
      }
    }
    return new Oid(arcs);
  }

  byte[] contents() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Header.writeBase128(out, arcs.get(0) * PER_ROOT + arcs.get(1));
    arcs.subList(2, arcs.size()).forEach(arc -> Header.writeBase128(out, arc));
    return out.toByteArray();
  }

  @Override
  public String toString() {
    return arcs.stream().map(String::valueOf).collect(Collectors.joining("."));
  }
}
