package org.isupgw.isup;

/** The information indicators of an INF. */
public final class Information {
  private static final Figure<Information> FIGURE = new Figure<>("0000");

  public static final Field<Information, CallingAddress> CALLING_ADDRESS =
      FIGURE.choice("callingAddress", "BA", CallingAddress.class);
  public static final Field<Information, Boolean> HOLD_PROVIDED = FIGURE.flag("holdProvided", "C");
  public static final Field<Information, Boolean> CATEGORY_INCLUDED =
      FIGURE.flag("categoryIncluded", "F");
  public static final Field<Information, Boolean> CHARGE_INFORMATION_INCLUDED =
      FIGURE.flag("chargeInformationIncluded", "G");
  public static final Field<Information, Boolean> UNSOLICITED = FIGURE.flag("unsolicited", "H");
  public static final Indicators<Information> EMPTY = FIGURE.empty();

  /** The values of {@link #CALLING_ADDRESS}. */
  public enum CallingAddress {
    NOT_INCLUDED,
    NOT_AVAILABLE,
    SPARE,
    INCLUDED
  }

  private Information() {}
}
