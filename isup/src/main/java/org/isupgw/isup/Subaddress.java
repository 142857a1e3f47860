package org.isupgw.isup;

import java.util.List;
import java.util.Optional;

/**
 * A Q.931 calling, called or connected subaddress.
 *
 * @param odd whether user-specified BCD digits end in a filler
 * @param information for an NSAP, its format identifier and then the address
 */
public record Subaddress(Type type, boolean odd, Octets information) {
  /** The type of subaddress. */
  public enum Type {
    NSAP,
    RESERVED_1,
    USER_SPECIFIED,
    RESERVED_3,
    RESERVED_4,
    RESERVED_5,
    RESERVED_6,
    RESERVED_7
  }

  /** The NSAP format identifier of an address made of IA5 characters. */
  private static final int LOCAL_IA5 = 0x50;

  private static final Figure<Subaddress> FIGURE = new Figure<>("80");
  private static final Field<Subaddress, Type> TYPE = FIGURE.choice("type", "GFE", Type.class);
  private static final Field<Subaddress, Boolean> ODD = FIGURE.flag("odd", "D");

  static final Format<Subaddress> FORMAT =
      new Format<>(FIGURE, Subaddress::read, Subaddress::write, Subaddress::rest);

  /** An NSAP of IA5 characters, the usual kind. */
  public static Subaddress ofText(String text) {
    return new Subaddress(Type.NSAP, false, Octets.of(LOCAL_IA5).concat(Octets.ofText(text)));
  }

  /** The characters, if this is an NSAP of IA5 characters. */
  public Optional<String> text() {
    boolean ia5 = type == Type.NSAP && !information.isEmpty() && information.get(0) == LOCAL_IA5;
    return ia5 ? Optional.of(information.from(1).text()) : Optional.empty();
  }

  private static Subaddress read(Octets octets) {
    return new Subaddress(TYPE.read(octets), ODD.read(octets), octets.from(1));
  }

  private Octets write() {
    return FIGURE.empty().with(TYPE, type).with(ODD, odd).octets().concat(information);
  }

  private List<FieldValue> rest() {
    return text().isPresent()
        ? List.of(FieldValue.text("text", information.from(1).printable()))
        : FieldValue.unlessEmpty("information", information);
  }
}
