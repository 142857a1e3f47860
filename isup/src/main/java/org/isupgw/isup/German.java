package org.isupgw.isup;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The layouts of T-ISUP's national parameters other than FF (163 TR 75.98, 3.111 to 3.123). */
public final class German {
  /** NP.CHGI (3.111). */
  public static final class Charging {
    private static final Figure<Charging> FIGURE = new Figure<>("8080");

    public static final Field<Charging, Integer> SEQUENCE =
        FIGURE.number("sequence", Span.bits(1, 7, 1));
    public static final Field<Charging, Result> RESULT =
        FIGURE.choice("result", "JI", Result.class);
    public static final Indicators<Charging> EMPTY = FIGURE.empty();

    /** The values of {@link #RESULT}. */
    public enum Result {
      NO_INDICATION,
      ZONE_CHANGED,
      ZONE_NOT_CHANGED,
      SPARE
    }

    private Charging() {}
  }

  /** NP.SSP (3.112). */
  public static final class Ssp {
    // An extension bit may end it after the first octet.
    private static final Figure<Ssp> FIGURE = new Figure<>("8080", 1);

    public static final Field<Ssp, Boolean> SHORT_CLEAR_BACK_SUPERVISION =
        FIGURE.flag("shortClearBackSupervision", "A");
    public static final Field<Ssp, Boolean> NO_5_PROTECTION = FIGURE.flag("no5Protection", "B");
    public static final Field<Ssp, Boolean> SUPPRESS_DIVERSION =
        FIGURE.flag("suppressDiversion", "C");
    public static final Field<Ssp, Boolean> INTERNATIONAL_TRANSIT_BARRED =
        FIGURE.flag("internationalTransitBarred", "D");

    /** 0 for an ordinary call. */
    public static final Field<Ssp, Integer> SERVICE_TYPE =
        FIGURE.number("serviceType", Span.bits(2, 7, 1));

    public static final Indicators<Ssp> EMPTY = FIGURE.empty();

    private Ssp() {}
  }

  /** NP.SPV, for semi-permanent connections (3.114). */
  public static final class Spv {
    private static final Figure<Spv> FIGURE = new Figure<>("00");

    public static final Field<Spv, Boolean> SET_UP_BY_EXCHANGE =
        FIGURE.flag("setUpByExchange", "A");
    public static final Field<Spv, Boolean> DEACTIVATE = FIGURE.flag("deactivate", "B");
    public static final Field<Spv, Boolean> SENDER_RECORDS_CALL =
        FIGURE.flag("senderRecordsCall", "C");
    public static final Indicators<Spv> EMPTY = FIGURE.empty();

    private Spv() {}
  }

  /**
   * NP.ExT-ID (3.115).
   *
   * @param trunk the incoming trunk group and circuit, joined by a hyphen; may be empty
   */
  public record ExchangeTrunk(PointCode exchange, String trunk) {
    static final Format<ExchangeTrunk> FORMAT =
        new Format<>(
            Format.NO_FIGURE, ExchangeTrunk::read, ExchangeTrunk::write, ExchangeTrunk::fields);

    private static @Nullable ExchangeTrunk read(Octets octets) {
      return octets.length() < 2
          ? null
          : new ExchangeTrunk(Formats.readPointCode(octets), octets.from(2).text());
    }

    private Octets write() {
      return Formats.writePointCode(exchange).concat(Octets.ofText(trunk));
    }

    private List<FieldValue> fields() {
      return List.of(
          Formats.describe(exchange), FieldValue.text("trunk", Octets.ofText(trunk).printable()));
    }
  }

  /** The first octet of NP.UKK (3.118). */
  public static final class CustomerRouting {
    private static final Figure<CustomerRouting> FIGURE = new Figure<>("80");

    public static final Field<CustomerRouting, Boolean> SPECIAL_ROUTING =
        FIGURE.flag("specialRouting", "A");
    public static final Field<CustomerRouting, Boolean> SPECIAL_ZONING =
        FIGURE.flag("specialZoning", "B");
    public static final Field<CustomerRouting, Boolean> INTERNATIONAL_CARRIER =
        FIGURE.flag("internationalCarrier", "C");
    public static final Field<CustomerRouting, Boolean> NATIONAL_CARRIER =
        FIGURE.flag("nationalCarrier", "D");
    public static final Field<CustomerRouting, Boolean> CODE_BARRING_LIFTED =
        FIGURE.flag("codeBarringLifted", "E");
    public static final Indicators<CustomerRouting> EMPTY = FIGURE.empty();

    private CustomerRouting() {}
  }

  /**
   * NP.UKK (3.118).
   *
   * @param number the customer, up to 16383; 0 for none
   * @param serviceType as in {@link Ssp#SERVICE_TYPE}
   */
  public record Customer(Indicators<CustomerRouting> routing, int number, int serviceType) {
    static final Format<Customer> FORMAT =
        new Format<>(CustomerRouting.FIGURE, Customer::read, Customer::write, Customer::rest);

    public Customer {
      Check.range("a customer number", number, Extended.MAX);
      Check.range("a service type", serviceType, 0x7F);
    }

    private static @Nullable Customer read(Octets octets) {
      int start = octets.endOfGroup(0);
      int end = start < 0 ? -1 : Extended.end(octets, start);
      if (end < 0 || end == octets.length()) {
        return null;
      }
      return new Customer(
          new Indicators<>(CustomerRouting.FIGURE, octets.slice(0, start)),
          Extended.read(octets, start),
          octets.get(end) & 0x7F);
    }

    private Octets write() {
      return routing.octets().concat(Extended.write(number)).concat(Octets.of(0x80 | serviceType));
    }

    private List<FieldValue> rest() {
      return List.of(
          FieldValue.of("customer", number, ""), FieldValue.of("serviceType", serviceType, ""));
    }
  }

  /** The business group (3.120). */
  public static final class BusinessGroup {
    private static final Figure<BusinessGroup> FIGURE = new Figure<>("00 000000 0000 00");

    public static final Field<BusinessGroup, Boolean> ATTENDANT = FIGURE.flag("attendant", "G");
    public static final Field<BusinessGroup, Integer> IDENTIFIER_TYPE =
        FIGURE.number("identifierType", Span.letters("F"));
    public static final Field<BusinessGroup, Integer> PRIVILEGES_TYPE =
        FIGURE.number("privilegesType", Span.letters("E"));
    public static final Field<BusinessGroup, Integer> PARTY_SELECTOR =
        FIGURE.number("partySelector", Span.letters("DCBA"));

    /** 0 is no indication, 1 the public network. */
    public static final Field<BusinessGroup, Integer> GROUP =
        FIGURE.number("group", Span.octets(2, 4));

    public static final Field<BusinessGroup, Integer> SUBGROUP =
        FIGURE.number("subgroup", Span.octets(5, 6));
    public static final Field<BusinessGroup, Integer> LINE_PRIVILEGES =
        FIGURE.number("linePrivileges", Span.octets(7, 7));
    public static final Indicators<BusinessGroup> EMPTY = FIGURE.empty();

    private BusinessGroup() {}
  }

  /** NP.QoR (3.123). */
  public static final class QueryOnRelease {
    private static final Figure<QueryOnRelease> FIGURE = new Figure<>("80");

    public static final Field<QueryOnRelease, Rerouting> REROUTING =
        FIGURE.choice("rerouting", "BA", Rerouting.class);
    public static final Field<QueryOnRelease, Query> QUERY =
        FIGURE.choice("query", "DC", Query.class);
    public static final Field<QueryOnRelease, Database> DATABASE =
        FIGURE.choice("database", "FE", Database.class);
    public static final Indicators<QueryOnRelease> EMPTY = FIGURE.empty();

    /** The values of {@link #REROUTING}. */
    public enum Rerouting {
      NO_INDICATION,
      AT_DESTINATION,
      RETURN_CAUSE_1,
      SPARE
    }

    /** The values of {@link #QUERY}. */
    public enum Query {
      NO_INDICATION,
      ALLOWED,
      NOT_ALLOWED,
      SPARE
    }

    /** The values of {@link #DATABASE}. */
    public enum Database {
      NO_INDICATION,
      NOT_YET_QUERIED,
      ALREADY_QUERIED,
      SPARE
    }

    private QueryOnRelease() {}
  }

  private German() {}
}
