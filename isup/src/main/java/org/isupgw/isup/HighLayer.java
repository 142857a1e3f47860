package org.isupgw.isup;

/**
 * The Q.931 high layer compatibility, which is also the content of the user teleservice
 * information.
 */
public final class HighLayer {
  private static final Figure<HighLayer> FIGURE = new Figure<>("8080");

  public static final Field<HighLayer, CodingStandard> CODING_STANDARD =
      FIGURE.choice("codingStandard", "GF", CodingStandard.class);
  public static final Field<HighLayer, Integer> INTERPRETATION =
      FIGURE.number("interpretation", Span.letters("EDC"));
  public static final Field<HighLayer, Integer> PRESENTATION_METHOD =
      FIGURE.number("presentationMethod", Span.letters("BA"));
  public static final Field<HighLayer, Teleservice> TELESERVICE =
      FIGURE.coded("teleservice", Span.bits(2, 7, 1), Teleservice::new, Teleservice::value);
  public static final Indicators<HighLayer> EMPTY = FIGURE.empty();

  /** The high layer characteristics. */
  public record Teleservice(int value) {
    private static final Meanings MEANINGS = new Meanings();

    public static final Teleservice TELEPHONY = named(0x01, "telephony");
    public static final Teleservice FAX_GROUP_2_3 = named(0x04, "fax group 2 or 3");
    public static final Teleservice FAX_GROUP_4 = named(0x21, "fax group 4");
    public static final Teleservice MIXED_MODE = named(0x24, "mixed mode");
    public static final Teleservice PROCESSABLE_MODE = named(0x28, "processable mode");
    public static final Teleservice TELETEX = named(0x31, "teletex");
    public static final Teleservice VIDEOTEX = named(0x32, "videotex");
    public static final Teleservice INTERNATIONAL_VIDEOTEX = named(0x33, "international videotex");
    public static final Teleservice TELEX = named(0x35, "telex");
    public static final Teleservice MESSAGE_HANDLING = named(0x38, "message handling");
    public static final Teleservice OSI_APPLICATION = named(0x41, "OSI application");
    public static final Teleservice MAINTENANCE = named(0x5E, "maintenance");
    public static final Teleservice MANAGEMENT = named(0x5F, "management");
    public static final Teleservice VIDEOTELEPHONY = named(0x60, "videotelephony");

    public Teleservice {
      Check.range("a teleservice", value, 0x7F);
    }

    private static Teleservice named(int value, String meaning) {
      return new Teleservice(MEANINGS.name(value, meaning));
    }

    @Override
    public String toString() {
      return MEANINGS.apply(value);
    }
  }

  /** The teleservice, with the only interpretation and presentation method that are defined. */
  public static Indicators<HighLayer> of(Teleservice teleservice) {
    return EMPTY
        .with(INTERPRETATION, 4)
        .with(PRESENTATION_METHOD, 1)
        .with(TELESERVICE, teleservice);
  }

  private HighLayer() {}
}
