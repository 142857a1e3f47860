package org.isupgw.isup;

import java.util.List;

/**
 * The transit network selection (163 TR 75.98, 3.53).
 *
 * @param type the type of network identification: 0 standardised by ITU, 2 national
 * @param plan the network identification plan, whose meaning depends on the type
 * @param digits the carrier's code, as address signals
 */
public record TransitNetwork(int type, int plan, String digits) {
  private static final Figure<TransitNetwork> FIGURE = new Figure<>("00");
  private static final Field<TransitNetwork, Boolean> ODD = FIGURE.flag("odd", "H");
  private static final Field<TransitNetwork, Integer> TYPE =
      FIGURE.number("type", Span.letters("GFE"), Meanings.table("0 ITU", "2 national"));
  private static final Field<TransitNetwork, Integer> PLAN =
      FIGURE.number("plan", Span.letters("DCBA"));

  static final Format<TransitNetwork> FORMAT =
      new Format<>(
          FIGURE,
          TransitNetwork::read,
          TransitNetwork::write,
          value -> List.of(FieldValue.text("digits", value.digits)));

  public TransitNetwork {
    Check.range("a type of network identification", type, 7);
    Check.range("a network identification plan", plan, 15);
    Bcd.check(digits);
  }

  public static TransitNetwork national(int plan, String digits) {
    return new TransitNetwork(2, plan, digits);
  }

  private static TransitNetwork read(Octets octets) {
    return new TransitNetwork(
        TYPE.read(octets), PLAN.read(octets), Bcd.read(octets, 1, ODD.read(octets)));
  }

  private Octets write() {
    return FIGURE
        .empty()
        .with(ODD, Bcd.isOdd(digits))
        .with(TYPE, type)
        .with(PLAN, plan)
        .octets()
        .concat(Bcd.write(digits));
  }
}
