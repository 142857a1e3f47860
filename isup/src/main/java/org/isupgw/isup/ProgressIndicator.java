package org.isupgw.isup;

/** The Q.931 progress indicator. */
public final class ProgressIndicator {
  private static final Figure<ProgressIndicator> FIGURE = new Figure<>("8080");

  public static final Field<ProgressIndicator, CodingStandard> CODING_STANDARD =
      FIGURE.choice("codingStandard", "GF", CodingStandard.class);
  public static final Field<ProgressIndicator, Location> LOCATION =
      FIGURE.choice("location", "DCBA", Location.class);
  public static final Field<ProgressIndicator, Description> DESCRIPTION =
      FIGURE.coded("description", Span.bits(2, 7, 1), Description::new, Description::value);
  public static final Indicators<ProgressIndicator> EMPTY = FIGURE.empty();

  /** What is reported. */
  public record Description(int value) {
    private static final Meanings MEANINGS = new Meanings();

    public static final Description NOT_END_TO_END_ISDN = named(1, "call is not end-to-end ISDN");
    public static final Description DESTINATION_NOT_ISDN = named(2, "destination is not ISDN");
    public static final Description ORIGIN_NOT_ISDN = named(3, "origin is not ISDN");
    public static final Description RETURNED_TO_ISDN = named(4, "call has returned to the ISDN");
    public static final Description SERVICE_CHANGED =
        named(5, "interworking has changed the service");
    public static final Description IN_BAND_INFORMATION = named(8, "in-band information available");

    public Description {
      Check.range("a progress description", value, 0x7F);
    }

    private static Description named(int value, String meaning) {
      return new Description(MEANINGS.name(value, meaning));
    }

    @Override
    public String toString() {
      return MEANINGS.apply(value);
    }
  }

  public static Indicators<ProgressIndicator> of(Description description, Location location) {
    return EMPTY.with(DESCRIPTION, description).with(LOCATION, location);
  }

  private ProgressIndicator() {}
}
