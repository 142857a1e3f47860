package org.isupgw.config;

import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.EHZA;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.profile.Option;
import org.isupgw.isup.profile.PortedForm;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.isup.profile.TariffOptions;

/** Reads a trunk group's {@code services} into the options of its profile. */
final class ServicesSection {
  private final Profile base;
  private final Profile.Builder derived;

  private ServicesSection(Profile base) {
    this.base = base;
    derived = base.derive(base.name());
  }

  static Profile apply(Value given, Profile base) {
    ServicesSection reader = new ServicesSection(base);
    reader.read(given.section());
    return given.isPresent() ? reader.derived.build() : base;
  }

  private void read(Section services) {
    charging(ifItHas(services, "charging", base.allows(CHGE)).section());
    tariffInformation(ifItHas(services, "tariffInformation", base.allows(APM)).section());
    ifItHas(services, "holding", base.allows(EHZA))
        .as(Parsers::flag)
        .ifPresent(
            on ->
                derived.set(ServiceOptions.HOLDING, on).set(ServiceOptions.HOLDING_AS_GATEWAY, on));
    callTrace(services.optional("callTrace").section());
    rerouting(ifItHas(services, "rerouting", base.dialect() == Dialect.GERMAN).section());
    flag(
        ifItHas(services, "preemption", base.get(ServiceOptions.PRIORITY_NUMBERS).isPresent()),
        ServiceOptions.PREEMPTION);
    flag(services.optional("collectCalls"), ServiceOptions.COLLECT_CALLS);
    ifItHas(services, "carrier", base.get(ServiceOptions.CARRIER_PLAN).isPresent())
        .as(Parsers.matching("[0-9]{1,8}", "a carrier code", "write up to 8 digits, as in 1033"))
        .ifPresent(code -> derived.set(ServiceOptions.CARRIER, code));
    Optional<PortedForm> form = base.get(ServiceOptions.PORTED_FORM);
    ifItHas(services, "routingNumberLength", form.isPresent())
        .as(Parsers.integer(1, PortabilityTable.LONGEST_ROUTING_NUMBER))
        .ifPresent(n -> derived.set(ServiceOptions.PORTED_FORM, form.map(f -> f.withLength(n))));
  }

  private void charging(Section charging) {
    prefixes(charging.optional("destinations"), ServiceOptions.CHARGING_DESTINATIONS);
    prefixes(charging.optional("zoned"), ServiceOptions.ZONED_DESTINATIONS);
    charging
        .optional("requireBand")
        .as(Parsers::flag)
        .ifPresent(
            on ->
                derived
                    .set(ServiceOptions.REQUIRES_CHARGE_BAND, on)
                    .set(ServiceOptions.REQUIRES_KNOWN_BAND, on));
    charging
        .optional("send")
        .as(Parsers.word(List.of("chg", "chge")))
        .map(word -> Optional.of(word.equals("chg") ? CHG : CHGE))
        .ifPresent(first -> derived.set(ServiceOptions.FIRST_BAND_MESSAGE, first));
  }

  /** A profile with charge bands tells its caller those instead. */
  private void tariffInformation(Section section) {
    section
        .optional("network")
        .as(
            Parsers.matching(
                "0\\.2(\\.[0-9]{1,9}){2,6}",
                "a network identification",
                "write 0.2, the number of your regulator and that of your network, as in 0.2.216.9"))
        .ifPresent(network -> derived.set(TariffOptions.NETWORK, network));
    flag(ifItHas(section, "send", !base.allows(CHGE)), TariffOptions.SENDS);
  }

  private void callTrace(Section trace) {
    List<String> atOnce = trace.optional("immediate").list(RoutesSection::prefix);
    Value numbers = ifItHas(trace, "numbers", base.sends(MessageType.IDR));
    List<String> all = new ArrayList<>(numbers.list(RoutesSection::prefix));
    all.addAll(atOnce);
    derived.set(ServiceOptions.TRACED_NUMBERS, List.copyOf(all));
    derived.set(ServiceOptions.TRACED_AT_ONCE, atOnce);
  }

  private void rerouting(Section rerouting) {
    derived.set(
        ServiceOptions.NEIGHBOUR_UNITS, rerouting.optional("pointCodes").list(Parsers::pointCode));
    flag(rerouting.optional("direct"), ServiceOptions.DIRECT_ROUTE);
  }

  private Value ifItHas(Section services, String key, boolean has) {
    Value value = services.optional(key);
    if (!has && value.isPresent()) {
      value.error(
          "profile " + base.name() + " does not have this service",
          "remove this key, or choose another profile");
    }
    return value;
  }

  private void flag(Value value, Option<Boolean> option) {
    value.as(Parsers::flag).ifPresent(on -> derived.set(option, on));
  }

  private void prefixes(Value value, Option<List<String>> option) {
    if (value.isPresent()) {
      derived.set(option, value.list(RoutesSection::prefix));
    }
  }
}
