package org.isupgw.isup;

/**
 * The layouts of T-ISUP's national parameter FF, which depend on the message (163 TR 75.98, 3.101
 * to 3.110).
 */
public final class GermanFf {
  /** In IAM (3.101). */
  public static final class Call {
    private static final Figure<Call> FIGURE = new Figure<>("00000000");

    /** Unless it is 0, it overrides the calling party's category. */
    public static final Field<Call, NationalCategory> CATEGORY =
        FIGURE.coded("category", Span.octets(1, 1), NationalCategory::new, NationalCategory::value);

    public static final Field<Call, Integer> DISASTER =
        FIGURE.number("disaster", Span.letters("JI"));

    /** The charge zone has been determined. */
    public static final Field<Call, Boolean> ZONED = FIGURE.flag("zoned", "L");

    /** The 1TR6 service octet. */
    public static final Field<Call, Integer> SERVICE = FIGURE.number("service", Span.octets(3, 3));

    public static final Field<Call, Integer> ADDITIONAL_INFORMATION =
        FIGURE.number("additionalInformation", Span.octets(4, 4));
    public static final Indicators<Call> EMPTY = FIGURE.empty();

    private Call() {}
  }

  /** The national calling party's category. */
  public record NationalCategory(int value) {
    private static final Meanings MEANINGS = new Meanings();

    public static final NationalCategory NONE = named(0, "as the calling party's category");
    public static final NationalCategory ANALOGUE = named(1, "analogue subscriber");
    public static final NationalCategory IKZ_50 = named(2, "from IKZ 50");
    public static final NationalCategory ORDER_SERVICE = named(5, "telephone order service");
    public static final NationalCategory PAYPHONE = named(7, "payphone");
    public static final NationalCategory DATA_NETWORK = named(8, "circuit-switched data network");
    public static final NationalCategory MEASURING_SYSTEM = named(9, "measuring system");
    public static final NationalCategory ISDN_1TR6 = named(10, "1TR6 subscriber");
    public static final NationalCategory ISDN_DSS1 = named(11, "DSS1 subscriber");
    public static final NationalCategory EMERGENCY_TELEPHONE = named(12, "emergency telephone");

    public NationalCategory {
      Check.range("a national category", value, 0xFF);
    }

    private static NationalCategory named(int value, String meaning) {
      return new NationalCategory(MEANINGS.name(value, meaning));
    }

    @Override
    public String toString() {
      return MEANINGS.apply(value);
    }
  }

  /** In ANM (3.104). */
  public static final class Answer {
    private static final Figure<Answer> FIGURE = new Figure<>("00000000");

    public static final Field<Answer, Boolean> SERVICE_VALID = FIGURE.flag("serviceValid", "F");
    public static final Field<Answer, Integer> SERVICE =
        FIGURE.number("service", Span.octets(3, 3));
    public static final Field<Answer, Integer> ADDITIONAL_INFORMATION =
        FIGURE.number("additionalInformation", Span.octets(4, 4));
    public static final Indicators<Answer> EMPTY = FIGURE.empty();

    private Answer() {}
  }

  /**
   * In FAR, FAA and FRJ (3.106 to 3.108). The fields after the code are only in a FAR for a service
   * change.
   */
  public static final class Facility {
    private static final Figure<Facility> FIGURE = new Figure<>("00 0000 00 00 00000000", 1);

    /** The standard's table leaves open whether a service change is 3 or 4. */
    public static final Field<Facility, Integer> CODE =
        FIGURE.number(
            "code",
            Span.octets(1, 1),
            Meanings.table(
                "3 service change",
                "4 service change",
                "5 change back",
                "7 number identification",
                "10 activate SPV",
                "11 deactivate SPV"));

    public static final Field<Facility, Integer> SERVICE =
        FIGURE.number("service", Span.octets(2, 2));
    public static final Field<Facility, Integer> ADDITIONAL_INFORMATION =
        FIGURE.number("additionalInformation", Span.octets(3, 3));
    public static final Field<Facility, Integer> TERMINAL_DIGIT =
        FIGURE.number("terminalDigit", Span.bits(4, 4, 1));
    public static final Field<Facility, Integer> CUG =
        FIGURE.number(
            "cug",
            Span.octets(5, 5),
            Meanings.table(
                "0 ordinary call", "2 with outgoing access", "3 without outgoing access"));
    public static final Field<Facility, Integer> CUG_NETWORK =
        FIGURE.number("cugNetwork", Span.octets(6, 7));
    public static final Field<Facility, Integer> CUG_CODE =
        FIGURE.number("cugCode", Span.octets(8, 9));
    public static final Indicators<Facility> EMPTY = FIGURE.shortest();

    private Facility() {}
  }

  /** In FIN (3.109). */
  public static final class FacilityProgress {
    private static final Figure<FacilityProgress> FIGURE = new Figure<>("0000");

    public static final Field<FacilityProgress, Integer> PROGRESS =
        FIGURE.number(
            "progress",
            Span.octets(2, 2),
            Meanings.table(
                "1 service possible",
                "2 destination exchange reached",
                "3 calling party answered",
                "4 being forwarded",
                "5 may be forwarded",
                "6 ACM from the forwarded-to party",
                "7 circuit cannot be seized",
                "8 international exchange reached",
                "9 terminal changed",
                "10 forwarded without notice"));
    public static final Indicators<FacilityProgress> EMPTY = FIGURE.empty();

    private FacilityProgress() {}
  }

  /** In NANA (3.110). */
  public static final class Signal {
    private static final Figure<Signal> FIGURE = new Figure<>("0000", 1);

    public static final Field<Signal, SignalType> TYPE =
        FIGURE.coded("type", Span.octets(1, 1), SignalType::new, SignalType::value);

    /** Only with {@link SignalType#STI}. */
    public static final Field<Signal, Integer> PULSES = FIGURE.number("pulses", Span.octets(2, 2));

    public static final Indicators<Signal> EMPTY = FIGURE.shortest();

    private Signal() {}
  }

  /** The national message type indicator. */
  public record SignalType(int value) {
    private static final Meanings MEANINGS = new Meanings();

    public static final SignalType ASZ = named(0x1E, "operator intrusion");
    public static final SignalType STI = named(0x2E, "control information");
    public static final SignalType TAS = named(0x2F, "subscriber busy");
    public static final SignalType IDF = named(0x3F, "identify");
    public static final SignalType LRI = named(0x8F, "long backward pulse");
    public static final SignalType KRI = named(0x9F, "short backward pulse");
    public static final SignalType IDE = named(0xAF, "end of identification");
    public static final SignalType GAS = named(0xBF, "congestion");

    public SignalType {
      Check.range("a national message type", value, 0xFF);
    }

    private static SignalType named(int value, String meaning) {
      return new SignalType(MEANINGS.name(value, meaning));
    }

    @Override
    public String toString() {
      return MEANINGS.apply(value);
    }
  }

  private GermanFf() {}
}
