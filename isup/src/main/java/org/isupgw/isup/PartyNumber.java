package org.isupgw.isup;

/**
 * The value of every parameter that holds a number. Each parameter carries only some of these
 * fields; the others are ignored when it is written, and read as {@link #of} sets them.
 *
 * @param incomplete the number incomplete indicator of calling and generic numbers
 * @param internalBarred the INN indicator of called, redirection and location numbers
 * @param qualifier which number a generic number is
 * @param signals the address signals, 0-9 and A-F; B and C are codes 11 and 12, F is ST
 */
public record PartyNumber(
    NatureOfAddress nature,
    Plan plan,
    Presentation presentation,
    Screening screening,
    boolean incomplete,
    boolean internalBarred,
    Qualifier qualifier,
    String signals) {

  /** The numbering plan indicator. */
  public enum Plan {
    UNKNOWN,
    ISDN,
    SPARE_2,
    DATA,
    TELEX,
    PRIVATE,
    NATIONAL_USE,
    SPARE_7
  }

  /** The address presentation restricted indicator. */
  public enum Presentation {
    ALLOWED,
    RESTRICTED,
    NOT_AVAILABLE,
    RESTRICTED_BY_NETWORK
  }

  /** The screening indicator. */
  public enum Screening {
    USER_NOT_VERIFIED,
    USER_VERIFIED_PASSED,
    USER_VERIFIED_FAILED,
    NETWORK_PROVIDED
  }

  /** The number qualifier of a generic number. */
  public record Qualifier(int value) {
    private static final Meanings MEANINGS = new Meanings();

    public static final Qualifier ADDITIONAL_CALLED = named(1, "additional called number");
    public static final Qualifier ADDITIONAL_CONNECTED = named(5, "additional connected number");
    public static final Qualifier ADDITIONAL_CALLING = named(6, "additional calling party number");
    public static final Qualifier ADDITIONAL_ORIGINAL_CALLED =
        named(7, "additional original called number");
    public static final Qualifier ADDITIONAL_REDIRECTING =
        named(8, "additional redirecting number");
    public static final Qualifier ADDITIONAL_REDIRECTION =
        named(9, "additional redirection number");
    public static final Qualifier CALLED_FREEPHONE = named(10, "called freephone number");

    public Qualifier {
      Check.range("a number qualifier", value, 0xFF);
    }

    private static Qualifier named(int value, String meaning) {
      return new Qualifier(MEANINGS.name(value, meaning));
    }

    @Override
    public String toString() {
      return MEANINGS.apply(value);
    }
  }

  /** "Address not available", for a calling or connected number (Q.767 C.3.14). */
  public static final PartyNumber NOT_AVAILABLE =
      of(new NatureOfAddress(0), "")
          .withPlan(Plan.UNKNOWN)
          .withPresentation(Presentation.NOT_AVAILABLE);

  public PartyNumber {
    Bcd.check(signals);
  }

  /**
   * A complete E.164 number, network provided, whose presentation is allowed; as a generic number,
   * an additional calling number.
   */
  public static PartyNumber of(NatureOfAddress nature, String signals) {
    return new PartyNumber(
        nature,
        Plan.ISDN,
        Presentation.ALLOWED,
        Screening.NETWORK_PROVIDED,
        false,
        false,
        Qualifier.ADDITIONAL_CALLING,
        signals);
  }

  /** Signals alone, as a subsequent number holds them. */
  public static PartyNumber subsequent(String signals) {
    return of(NatureOfAddress.UNKNOWN, signals);
  }

  /** The signals without a closing ST. */
  public String digits() {
    return endsWithSt() ? signals.substring(0, signals.length() - 1) : signals;
  }

  public boolean endsWithSt() {
    return signals.endsWith("F");
  }

  /** This number, closed by one ST. */
  public PartyNumber withSt() {
    return withSignals(digits() + "F");
  }

  public PartyNumber withNature(NatureOfAddress nature) {
    return new PartyNumber(
        nature, plan, presentation, screening, incomplete, internalBarred, qualifier, signals);
  }

  public PartyNumber withPlan(Plan plan) {
    return new PartyNumber(
        nature, plan, presentation, screening, incomplete, internalBarred, qualifier, signals);
  }

  public PartyNumber withPresentation(Presentation presentation) {
    return new PartyNumber(
        nature, plan, presentation, screening, incomplete, internalBarred, qualifier, signals);
  }

  public PartyNumber withScreening(Screening screening) {
    return new PartyNumber(
        nature, plan, presentation, screening, incomplete, internalBarred, qualifier, signals);
  }

  public PartyNumber withIncomplete(boolean incomplete) {
    return new PartyNumber(
        nature, plan, presentation, screening, incomplete, internalBarred, qualifier, signals);
  }

  public PartyNumber withInternalBarred(boolean internalBarred) {
    return new PartyNumber(
        nature, plan, presentation, screening, incomplete, internalBarred, qualifier, signals);
  }

  public PartyNumber withQualifier(Qualifier qualifier) {
    return new PartyNumber(
        nature, plan, presentation, screening, incomplete, internalBarred, qualifier, signals);
  }

  public PartyNumber withSignals(String signals) {
    return new PartyNumber(
        nature, plan, presentation, screening, incomplete, internalBarred, qualifier, signals);
  }
}
