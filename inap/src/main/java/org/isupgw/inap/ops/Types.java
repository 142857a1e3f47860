package org.isupgw.inap.ops;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.isup.Category;
import org.isupgw.isup.Cause;
import org.isupgw.isup.FieldValue;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.RedirectionInformation;

/** The simple types of INAP, and those whose octets are the content of an ISUP parameter. */
final class Types {
  static final Type<Integer> INTEGER4 = integer(0, Integer.MAX_VALUE);
  static final Type<Boolean> BOOLEAN = new Simple<>(Tlv::bool, Tlv::of, Shown::code);
  static final Type<Octets> OCTETS = new Simple<>(Tlv::opaque, Tlv::of, Shown::text);
  static final Type<Boolean> NULL =
      new Simple<>(
          Types::readNull, (tag, value) -> Tlv.empty(tag), (name, value) -> Shown.code(name, ""));
  static final Type<String> IA5 =
      new Simple<>(
          Types::readIa5,
          (tag, text) -> Tlv.of(tag, Octets.copyOf(text.getBytes(StandardCharsets.US_ASCII))),
          (name, text) -> Shown.text(name, text.replaceAll("[^ -~]", ".")));

  /** Octets that go into one ISUP parameter. */
  static final Type<Octets> SHORT_OCTETS =
      new Simple<>(
          element -> Tlv.of(element.tag(), element.opaque()).octets(1, 255), Tlv::of, Shown::text);

  /** A string of one octet, as its number. */
  static final Type<Integer> OCTET =
      new Simple<>(
          element -> element.octets(1, 1).get(0),
          (tag, value) -> Tlv.of(tag, Octets.of(value)),
          Shown::code);

  /** Two digits of the year stand for 2000 to 2099. */
  private static final DateTimeFormatter DATE_AND_TIME =
      DateTimeFormatter.ofPattern("uuMMddHHmmss", Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  static final Type<LocalDateTime> TIME = OCTETS.as(Types::readTime, Types::writeTime);

  static final Type<PartyNumber> CALLED = isup(Parameters.CALLED_NUMBER);
  static final Type<PartyNumber> CALLING = isup(Parameters.CALLING_NUMBER);
  static final Type<PartyNumber> LOCATION = isup(Parameters.LOCATION_NUMBER);
  static final Type<PartyNumber> ORIGINAL_CALLED = isup(Parameters.ORIGINAL_CALLED_NUMBER);
  static final Type<PartyNumber> REDIRECTING = isup(Parameters.REDIRECTING_NUMBER);
  static final Type<PartyNumber> GENERIC_NUMBER = isup(Parameters.GENERIC_NUMBER);
  static final Type<Category> CATEGORY = isup(Parameters.CALLING_CATEGORY);
  static final Type<Cause> CAUSE = isup(Parameters.CAUSE);
  static final Type<Indicators<RedirectionInformation>> REDIRECTION =
      twoOctets(Parameters.REDIRECTION_INFORMATION, 0);

  /** Generic digits in BCD, as their signals. */
  static final Type<String> GENERIC_DIGITS =
      new Simple<>(
          element ->
              GenericDigits.read(element.octets(1, 255))
                  .orElseThrow(
                      () ->
                          new Unperformable(
                              InapError.UNEXPECTED_PARAMETER, "the digits are not BCD")),
          (tag, signals) -> Tlv.of(tag, GenericDigits.of(signals)),
          Shown::text);

  static final Type<List<PartyNumber>> DESTINATIONS =
      listOf("calledPartyNumber", Tag.OCTET_STRING, CALLED, 1, 3);
  static final Type<DetectionPoint> EVENT_TYPE =
      coded(DetectionPoint.values(), DetectionPoint::number, InapError.UNEXPECTED_DATA_VALUE);

  private Types() {}

  record Simple<T>(
      Type.Reader<Tlv, T> reader,
      BiFunction<Tag, T, Tlv> writer,
      BiFunction<String, T, Shown> shower)
      implements Type<T> {
    @Override
    public T read(Tlv element) throws BerException {
      return reader.read(element);
    }

    @Override
    public Tlv write(Tag tag, T value) {
      return writer.apply(tag, value);
    }

    @Override
    public Shown show(String name, Tlv element) throws BerException {
      return shower.apply(name, read(element));
    }
  }

  private record ListOf<T>(String item, Tag tag, Type<T> type, int least, int most)
      implements Type<List<T>> {
    @Override
    public List<T> read(Tlv element) throws BerException {
      List<T> values = new ArrayList<>();
      for (Tlv child : element.children()) {
        values.add(type.read(child.expect(tag)));
      }
      if (values.size() < least || values.size() > most) {
        throw new BerException("the list does not have " + least + " to " + most + " items");
      }
      return values;
    }

    @Override
    public Tlv write(Tag outer, List<T> values) {
      return Tlv.constructed(outer, values.stream().map(value -> type.write(tag, value)).toList());
    }

    @Override
    public Shown show(String name, Tlv element) throws BerException {
      List<Shown> items = new ArrayList<>();
      for (Tlv child : element.children()) {
        items.add(type.show(item, child));
      }
      return Shown.group(name, items);
    }
  }

  static Type<Integer> integer(int least, int most) {
    return new Simple<>(
        element -> element.integer(least, most),
        (tag, value) -> Tlv.of(tag, value.longValue()),
        Shown::code);
  }

  static Type<Duration> seconds(int least, int most) {
    return integer(least, most)
        .as(seconds -> Duration.ofSeconds(seconds), time -> Math.toIntExact(time.toSeconds()));
  }

  static Type<Duration> tenths(int least, int most) {
    return integer(least, most)
        .as(
            tenths -> Duration.ofMillis(100L * tenths),
            time -> Math.toIntExact(time.toMillis() / 100));
  }

  /** An ENUMERATED whose values count from 0, in the order given. */
  static <E extends Enum<E>> Type<E> enumerated(E[] values) {
    return coded(values, List.of(values)::indexOf, InapError.UNEXPECTED_DATA_VALUE);
  }

  static <T> Type<List<T>> listOf(String item, Tag tag, Type<T> type, int least, int most) {
    return new ListOf<>(item, tag, type, least, most);
  }

  /** LegID: the SCF names a leg as sendingSideID, and the SSF as receivingSideID. Both are read. */
  static Type<LegId> leg(Role sender) {
    Type<LegId> leg =
        new Simple<>(
            element ->
                find(
                    LegId.values(),
                    LegId::number,
                    element.octets(1, 1).get(0),
                    InapError.UNKNOWN_LEG_ID),
            (tag, value) -> Tlv.of(tag, Octets.of(value.number())),
            (name, value) -> Shown.code(name, meaning(value.number(), value)));
    return new Choice<LegId>()
        .when(0, "sendingSideID", leg, any -> sender == Role.SCF)
        .when(1, "receivingSideID", leg, any -> sender == Role.SSF);
  }

  static <T> Type<T> isup(Parameter<T> parameter) {
    return isup(parameter, UnaryOperator.identity());
  }

  /**
   * A parameter that has exactly two octets in INAP, and may have more or fewer in ISUP.
   *
   * @param lastOctet the extension bit, if the parameter has one
   */
  static <T> Type<T> twoOctets(Parameter<T> parameter, int lastOctet) {
    return isup(
        parameter,
        octets -> Octets.of(octets.get(0), (octets.length() > 1 ? octets.get(1) : 0) | lastOctet));
  }

  private static <T> Type<T> isup(Parameter<T> parameter, UnaryOperator<Octets> fit) {
    return new Simple<>(
        element ->
            parameter
                .decode(element.octets(1, 255))
                .orElseThrow(() -> new BerException("the octets are no " + parameter.name())),
        (tag, value) -> Tlv.of(tag, fit.apply(parameter.encode(value).octets())),
        (name, value) ->
            Shown.group(
                name,
                parameter.fields(parameter.encode(value).octets()).stream()
                    .map(Types::show)
                    .toList()));
  }

  private static Shown show(FieldValue field) {
    if (field.number().isEmpty()) {
      return Shown.text(field.name(), field.meaning());
    }
    String meaning = field.meaning().isEmpty() ? "" : " (" + field.meaning() + ")";
    return Shown.code(field.name(), field.number().getAsInt() + meaning);
  }

  /** A later capability set may add values, so an unknown one gets an error and no reject. */
  static <E extends Enum<E>> Type<E> coded(E[] values, ToIntFunction<E> code, InapError ifUnknown) {
    return new Simple<>(
        element -> find(values, code, element.integer(), ifUnknown),
        (tag, value) -> Tlv.of(tag, code.applyAsInt(value)),
        (name, value) -> Shown.code(name, meaning(code.applyAsInt(value), value)));
  }

  private static <E> E find(E[] values, ToIntFunction<E> code, int number, InapError ifUnknown)
      throws BerException {
    for (E value : values) {
      if (code.applyAsInt(value) == number) {
        return value;
      }
    }
    throw new Unperformable(ifUnknown, number + " is no known value");
  }

  private static String meaning(int number, Enum<?> value) {
    return number + " (" + value.name().toLowerCase(Locale.ROOT).replace('_', ' ') + ")";
  }

  private static LocalDateTime readTime(Octets octets) throws BerException {
    try {
      return LocalDateTime.parse(swapPairs(octets.toString()), DATE_AND_TIME);
    } catch (DateTimeParseException e) {
      throw new BerException("the octets are no date and time");
    }
  }

  private static Octets writeTime(LocalDateTime time) {
    return Octets.parse(swapPairs(DATE_AND_TIME.format(time)));
  }

  /** The first digit of an octet is in its low half. */
  private static String swapPairs(String digits) {
    return digits.replaceAll("(.)(.)", "$2$1");
  }

  private static boolean readNull(Tlv element) throws BerException {
    if (!element.isEmpty()) {
      throw new BerException("a NULL has contents");
    }
    return true;
  }

  private static String readIa5(Tlv element) throws BerException {
    byte[] octets = element.octets().toByteArray();
    for (byte octet : octets) {
      if (octet < 0) {
        throw new BerException("the text is not IA5");
      }
    }
    return new String(octets, StandardCharsets.US_ASCII);
  }
}
