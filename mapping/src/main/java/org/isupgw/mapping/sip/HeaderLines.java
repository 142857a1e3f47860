package org.isupgw.mapping.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * Walks over the header lines of a message or of a body part (RFC 3261 7.3). A header goes on in
 * each line that begins with white space, and such a fold is one space. LF alone ends a line too.
 */
public final class HeaderLines {
  private final byte[] octets;
  private int start;
  private int colon;
  private int end;
  private int next;
  private boolean plain;
  private boolean whole;

  /** It stands before the header that begins at {@code from}. */
  public HeaderLines(byte[] octets, int from) {
    this.octets = octets;
    next = from;
  }

  /** Moves to the next header. False at the empty line, or at the end of the octets. */
  public boolean advance() {
    start = next;
    if (whole || start >= octets.length) {
      return false;
    }
    int at = octets[start] == '\r' ? start + 1 : start;
    if (at == octets.length || octets[at] == '\n') {
      whole = at < octets.length;
      next = Math.min(at + 1, octets.length);
      return false;
    }
    plain = true;
    at = lineEnd(start);
    while (at < octets.length && (octets[at] == '\r' || isBlank(octetAfter(at)))) {
      plain &= octets[at] == '\r' && octetAfter(at) == '\n';
      at = lineEnd(at + 1);
    }
    colon = start;
    while (colon < at && octets[colon] != ':') {
      colon++;
    }
    end = at;
    next = Math.min(at + 1, octets.length);
    return true;
  }

  /** As it was written, but a compact form is made long. Empty if the line has none. */
  public String name() {
    String written = colon == end ? "" : text(start, colon);
    return written.length() == 1 ? longName(written) : written;
  }

  public String value() {
    return text(Math.min(colon + 1, end), end);
  }

  /** Whether the octets end within this header. */
  public boolean isCutShort() {
    return end == octets.length;
  }

  /** After the last header: whether the empty line has come. */
  public boolean isWhole() {
    return whole;
  }

  /** After the last header: where the body begins. */
  public int bodyStart() {
    return next;
  }

  /** Where the next CR or LF is, or the end. */
  private int lineEnd(int from) {
    int at = from;
    while (at < octets.length && octets[at] != '\r' && octets[at] != '\n') {
      at++;
    }
    return at;
  }

  private int octetAfter(int at) {
    return at + 1 < octets.length ? octets[at + 1] : -1;
  }

  private String text(int from, int to) {
    int first = from;
    int last = to;
    while (first < last && isSpace(octets[first])) {
      first++;
    }
    while (first < last && isSpace(octets[last - 1])) {
      last--;
    }
    String text = new String(octets, first, last - first, UTF_8);
    return plain ? text : unfolded(text);
  }

  /** A stray CR counts as a fold, so that no line end can be echoed from within a value. */
  private static String unfolded(String text) {
    StringBuilder out = new StringBuilder(text.length());
    int at = 0;
    while (at < text.length()) {
      int from = at;
      boolean fold = false;
      for (; at < text.length() && isSpace(text.charAt(at)); at++) {
        fold |= !isBlank(text.charAt(at));
      }
      if (fold) {
        out.append(' ');
      } else {
        at = Math.max(at, from + 1);
        out.append(text, from, at);
      }
    }
    return out.toString();
  }

  private static boolean isBlank(int c) {
    return c == ' ' || c == '\t';
  }

  private static boolean isSpace(int c) {
    return isBlank(c) || c == '\r' || c == '\n';
  }

  /** RFC 3261 7.3.3 and 20, and the extensions that have a compact form. */
  private static String longName(String letter) {
    return switch (Character.toLowerCase(letter.charAt(0))) {
      case 'a' -> "Accept-Contact";
      case 'b' -> "Referred-By";
      case 'c' -> "Content-Type";
      case 'd' -> "Request-Disposition";
      case 'e' -> "Content-Encoding";
      case 'f' -> "From";
      case 'i' -> "Call-ID";
      case 'j' -> "Reject-Contact";
      case 'k' -> "Supported";
      case 'l' -> "Content-Length";
      case 'm' -> "Contact";
      case 'o' -> "Event";
      case 'r' -> "Refer-To";
      case 's' -> "Subject";
      case 't' -> "To";
      case 'u' -> "Allow-Events";
      case 'v' -> "Via";
      case 'x' -> "Session-Expires";
      case 'y' -> "Identity";
      default -> letter;
    };
  }
}
