package org.isupgw.isup;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The parameter compatibility information: for each parameter named, what a node that does not know
 * it shall do.
 */
public record ParameterCompatibility(List<Entry> entries) {
  private static final Figure<ParameterCompatibility> FIGURE = new Figure<>("8080", 1);

  /** False means transit interpretation. */
  public static final Field<ParameterCompatibility, Boolean> END_NODE = FIGURE.flag("endNode", "A");

  public static final Field<ParameterCompatibility, Boolean> RELEASE_CALL =
      FIGURE.flag("releaseCall", "B");
  public static final Field<ParameterCompatibility, Boolean> SEND_NOTIFICATION =
      FIGURE.flag("sendNotification", "C");
  public static final Field<ParameterCompatibility, Boolean> DISCARD_MESSAGE =
      FIGURE.flag("discardMessage", "D");
  public static final Field<ParameterCompatibility, Boolean> DISCARD_PARAMETER =
      FIGURE.flag("discardParameter", "E");
  public static final Field<ParameterCompatibility, PassOnNotPossible> PASS_ON_NOT_POSSIBLE =
      FIGURE.choice("passOnNotPossible", "GF", PassOnNotPossible.class);

  /** In the second instruction octet (163 TR 75.98, 3.41). */
  public static final Field<ParameterCompatibility, Broadband> BROADBAND =
      FIGURE.choice("broadband", "JI", Broadband.class);

  /** One instruction octet with nothing set. */
  public static final Indicators<ParameterCompatibility> EMPTY = FIGURE.shortest();

  static final Format<ParameterCompatibility> FORMAT =
      new Format<>(
          Format.NO_FIGURE,
          ParameterCompatibility::read,
          ParameterCompatibility::write,
          ParameterCompatibility::fields);

  /**
   * What to do when the parameter should be passed on and cannot be. Reserved counts as release.
   */
  public enum PassOnNotPossible {
    RELEASE_CALL,
    DISCARD_MESSAGE,
    DISCARD_PARAMETER,
    RESERVED
  }

  /** What to do at the border to broadband ISUP. */
  public enum Broadband {
    PASS_ON,
    DISCARD_MESSAGE,
    RELEASE_CALL,
    DISCARD_PARAMETER
  }

  /** The instructions for the parameter with this code. */
  public record Entry(int code, Indicators<ParameterCompatibility> instructions) {
    public Entry {
      Check.range("a parameter code", code, 0xFF);
      // Bit 8 must mark the last octet and no other, or the next entry could not be found.
      byte[] octets = instructions.octets().toByteArray();
      for (int i = 0; i < octets.length; i++) {
        octets[i] = (byte) (i == octets.length - 1 ? octets[i] | 0x80 : octets[i] & 0x7F);
      }
      instructions = new Indicators<>(FIGURE, Octets.wrap(octets));
    }

    /** From instruction octets as the standards print them, such as {@code 50 80}. */
    public static Entry of(int code, Octets instructions) {
      if (instructions.isEmpty()) {
        throw new IllegalArgumentException("an entry needs an instruction octet");
      }
      return new Entry(code, new Indicators<>(FIGURE, instructions));
    }
  }

  public ParameterCompatibility {
    entries = List.copyOf(entries);
  }

  /** The instructions for the parameter with this code, if there are any. */
  public Optional<Indicators<ParameterCompatibility>> instructionsFor(int code) {
    return entries.stream()
        .filter(entry -> entry.code == code)
        .map(Entry::instructions)
        .findFirst();
  }

  private static @Nullable ParameterCompatibility read(Octets octets) {
    List<Entry> entries = new ArrayList<>();
    for (int at = 0; at < octets.length(); ) {
      int end = octets.endOfGroup(at + 1);
      if (end < 0) {
        return null;
      }
      entries.add(Entry.of(octets.get(at), octets.slice(at + 1, end)));
      at = end;
    }
    return new ParameterCompatibility(entries);
  }

  private Octets write() {
    return entries.stream()
        .map(entry -> Octets.of(entry.code).concat(entry.instructions.octets()))
        .reduce(Octets.EMPTY, Octets::concat);
  }

  private List<FieldValue> fields() {
    List<FieldValue> fields = new ArrayList<>();
    for (Entry entry : entries) {
      fields.add(FieldValue.of("parameter", entry.code, Parameters.nameOf(entry.code)));
      fields.addAll(FIGURE.describe(entry.instructions.octets()));
    }
    return fields;
  }
}
