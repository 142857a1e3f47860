package org.isupgw.isup.profile;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.PointCode;

/**
 * What a profile, or a trunk group on top of it, says about the national and service procedures.
 */
public final class ServiceOptions {
  /** Prefixes of the called numbers that may change the charge band; the empty one matches all. */
  public static final Option<List<String>> CHARGING_DESTINATIONS =
      Option.of("chargingDestinations", List.of(""));

  /** Prefixes of the called numbers whose charge zone is known on our side. */
  public static final Option<List<String>> ZONED_DESTINATIONS =
      Option.of("zonedDestinations", List.of());

  /** Whether a call that is answered with neither a zone nor a band is released. */
  public static final Option<Boolean> REQUIRES_CHARGE_BAND = Option.of("requiresChargeBand", false);

  /** Whether a call is released that is answered with no band but one that has no tariff. */
  public static final Option<Boolean> REQUIRES_KNOWN_BAND = Option.of("requiresKnownBand", true);

  /** CHG or CHGE, for the first band that we send; empty to choose by the called number. */
  public static final Option<Optional<MessageType>> FIRST_BAND_MESSAGE =
      Option.of("firstBandMessage", Optional.empty());

  /** Whether an IDR is still answered after the call is. */
  public static final Option<Boolean> IDENTIFIES_AFTER_ANSWER =
      Option.of("identifiesAfterAnswer", true);

  /** Whether the far exchange may hold the circuit for a trace. */
  public static final Option<Boolean> HOLDING = Option.of("holding", false);

  /** The same where the call comes from another network (163 TR 75.98 6.2.1.7). */
  public static final Option<Boolean> HOLDING_AS_GATEWAY = Option.of("holdingAsGateway", true);

  /** Prefixes of the called numbers that have the call trace service. */
  public static final Option<List<String>> TRACED_NUMBERS = Option.of("tracedNumbers", List.of());

  /** Those of them whose every call is traced. */
  public static final Option<List<String>> TRACED_AT_ONCE = Option.of("tracedAtOnce", List.of());

  /** The point codes of the far exchange's other units, whose REL counts as its own. */
  public static final Option<List<PointCode>> NEIGHBOUR_UNITS =
      Option.of("neighbourUnits", List.of());

  /** Whether the trunk group is a direct route for the calls that try it first. */
  public static final Option<Boolean> DIRECT_ROUTE = Option.of("directRoute", true);

  /** The national or short numbers whose calls have priority; empty if the variant has none. */
  public static final Option<Optional<Pattern>> PRIORITY_NUMBERS =
      Option.of("priorityNumbers", Optional.empty());

  /** Whether a priority call that finds no idle circuit takes that of an ordinary call. */
  public static final Option<Boolean> PREEMPTION = Option.of("preemption", false);

  /** The network identification plan of a carrier code; empty if the variant has none. */
  public static final Option<OptionalInt> CARRIER_PLAN =
      Option.of("carrierPlan", OptionalInt.empty());

  /** The carrier code of outgoing calls; empty for none. */
  public static final Option<String> CARRIER = Option.of("carrier", "");

  /** How a call to a ported number is addressed; empty if the variant has no portability. */
  public static final Option<Optional<PortedForm>> PORTED_FORM =
      Option.of("portedForm", Optional.empty());

  /** Whether an IAM without a calling number waits for INR and INF. */
  public static final Option<Boolean> ASKS_CALLING_NUMBER = Option.of("asksCallingNumber", false);

  /** Whether collect calls are taken. */
  public static final Option<Boolean> COLLECT_CALLS = Option.of("collectCalls", true);

  /** Whether an application's last data goes in the REL itself, and not in a PRI before it. */
  public static final Option<Boolean> APP_IN_REL = Option.of("appInRel", false);

  /** Whether backward user-to-user information is dropped unless the IAM asked for the service. */
  public static final Option<Boolean> DROPS_UNASKED_USER_DATA =
      Option.of("dropsUnaskedUserData", false);

  /** Whether the duties of Q.767 4.2.1 toward the international section are ours. */
  public static final Option<Boolean> INTERNATIONAL_GATEWAY =
      Option.of("internationalGateway", false);

  private ServiceOptions() {}
}
