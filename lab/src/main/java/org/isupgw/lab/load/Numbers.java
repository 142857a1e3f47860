package org.isupgw.lab.load;

/** Both numbers of a call end in its id, by which the called side finds the call again. */
final class Numbers {
  static final String COUNTRY = "+49";
  static final String EMERGENCY = "112";
  static final int IDS = 1_000_000_000;
  private static final int ID_DIGITS = 9;

  private Numbers() {}

  static String called(int id) {
    return Long.toString(30L * IDS + id);
  }

  static String calling(int id) {
    return Long.toString(40L * IDS + id);
  }

  /** The id at the end of the first run of digits that is long enough, or -1. */
  static int id(String text) {
    int run = 0;
    for (int i = 0; i <= text.length(); i++) {
      if (i < text.length() && text.charAt(i) >= '0' && text.charAt(i) <= '9') {
        run++;
      } else if (run > ID_DIGITS) {
        return Integer.parseInt(text, i - ID_DIGITS, i, 10);
      } else {
        run = 0;
      }
    }
    return -1;
  }
}
