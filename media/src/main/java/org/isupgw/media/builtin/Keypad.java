package org.isupgw.media.builtin;

/** The DTMF keys, by their event codes of RFC 4733 3.2. */
final class Keypad {
  static final int KEYS = 16;

  private static final int[] ROWS = {697, 770, 852, 941};
  private static final int[] COLUMNS = {1209, 1336, 1477, 1633};
  private static final String LAYOUT = "123A456B789C*0#D";
  private static final String BY_EVENT = "0123456789*#ABCD";

  private Keypad() {}

  static int event(int row, int column) {
    return BY_EVENT.indexOf(LAYOUT.charAt(4 * row + column));
  }

  static char symbol(int event) {
    return BY_EVENT.charAt(event);
  }

  static int rowHertz(int event) {
    return ROWS[place(event) / 4];
  }

  static int columnHertz(int event) {
    return COLUMNS[place(event) % 4];
  }

  private static int place(int event) {
    return LAYOUT.indexOf(BY_EVENT.charAt(event));
  }
}
