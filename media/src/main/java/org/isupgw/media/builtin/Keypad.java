package org.isupgw.media.builtin;

import org.isupgw.media.G711;
import org.isupgw.sdp.Key;

/** The DTMF keys, by their event codes of RFC 4733 3.2. */
final class Keypad {
  static final int KEYS = 16;

  private static final int[] ROWS = {697, 770, 852, 941};
  private static final int[] COLUMNS = {1209, 1336, 1477, 1633};
  private static final String LAYOUT = "123A456B789C*0#D";

  private Keypad() {}

  static int event(int row, int column) {
    return Key.SYMBOLS.indexOf(LAYOUT.charAt(4 * row + column));
  }

  static char symbol(int event) {
    return Key.SYMBOLS.charAt(event);
  }

  static int rowHertz(int event) {
    return ROWS[place(event) / 4];
  }

  static int columnHertz(int event) {
    return COLUMNS[place(event) % 4];
  }

  /** Fills a block with a key's tone, from that sample on. The volume is of both frequencies. */
  static void sound(int event, int volume, int from, byte[] block) {
    double peak = Audio.peak(-volume - 3);
    double row = Audio.step(rowHertz(event));
    double column = Audio.step(columnHertz(event));
    for (int i = 0; i < block.length; i++) {
      int n = from + i;
      block[i] = G711.A_LAW.encode((int) (peak * (Math.sin(row * n) + Math.sin(column * n))));
    }
  }

  private static int place(int event) {
    return LAYOUT.indexOf(Key.SYMBOLS.charAt(event));
  }
}
