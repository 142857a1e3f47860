package org.isupgw.isup.profile;

import java.util.Map;
import org.isupgw.isup.PartyNumber;

/**
 * When a number that comes digit by digit is complete (Q.767 D.2.1.4.8).
 *
 * @param minDigits the fewest digits, as signalled, of a number whose length is not known
 * @param lengths by prefix, how many digits a number has; both as routes see it, in +E.164 form
 */
public record Overlap(int minDigits, Map<String, Integer> lengths) {
  /** What the digits so far amount to. */
  public enum Verdict {
    TOO_SHORT,
    MAY_BE_COMPLETE,
    COMPLETE
  }

  public Overlap {
    lengths = Map.copyOf(lengths);
  }

  /**
   * Judges a number by its longest prefix of known length, or else by the minimum.
   *
   * @param text the number as routes see it
   */
  public Verdict judge(PartyNumber number, String text) {
    for (int end = text.length(); end > 0; end--) {
      Integer length = lengths.get(text.substring(0, end));
      if (length != null) {
        int digits = text.length() - (text.startsWith("+") ? 1 : 0);
        return digits < length ? Verdict.TOO_SHORT : Verdict.COMPLETE;
      }
    }
    return number.digits().length() < minDigits ? Verdict.TOO_SHORT : Verdict.MAY_BE_COMPLETE;
  }
}
