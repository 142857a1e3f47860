package org.isupgw.gateway.flow;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.isupgw.config.Interconnect;
import org.isupgw.db.CallRecord;
import org.isupgw.gateway.flow.Description.Format;
import org.isupgw.gateway.flow.Description.Stream;
import org.isupgw.gateway.flow.Wiretap.Outage;
import org.isupgw.gateway.flow.Wiretap.Seen;
import org.isupgw.lab.phone.SipMessage;

/** Holds a call against its peer's codecs, domains, headers and trunk groups (RFC 4904). */
final class InterconnectWitness {
  static final String ADDED = "X-Origin";
  static final String RECORDED = "X-Billing-Ref";
  private static final Set<String> VOICE = Set.of("PCMA", "PCMU", "G729");

  private final Weather weather;
  private final TappedSip call;

  private InterconnectWitness(Weather weather, TappedSip call) {
    this.weather = weather;
    this.call = call;
  }

  /** Not if a reload came as the call was set up, since either configuration may then hold. */
  static void check(Weather weather, TappedSip call) {
    if (call.isUnrevised(weather.tap)) {
      InterconnectWitness witness = new InterconnectWitness(weather, call);
      call.sent().forEach(witness::checkCodecs);
      if (call.weCall()) {
        call.invites().forEach(witness::checkInvite);
      } else {
        call.record().ifPresent(witness::checkRecord);
      }
    }
  }

  private void checkCodecs(Seen seen) {
    List<String> allowed = call.invite().setting().peerOf(seen.sip()).interconnect().codecs();
    if (!allowed.isEmpty()) {
      Description.in(seen.sip())
          .flatMap(Description::live)
          .filter(Stream::isAudio)
          .ifPresent(
              stream -> {
                List<String> named =
                    stream.formats().stream().map(Format::name).filter(VOICE::contains).toList();
                demand(
                    allowed.containsAll(named),
                    () -> "may have " + allowed + ", and got " + RandomPeer.brief(seen.sip()));
                demand(
                    !TappedCall.begins(seen)
                        || allowed.stream().filter(named::contains).toList().equals(named),
                    () -> "got " + named + " in another order than " + allowed);
                weather.checked(
                    "a peer's codecs",
                    weather.tap.had(Outage.PROCESS, call.invite().at(), seen.at()));
              });
    }
  }

  private void checkInvite(Seen seen) {
    SipMessage invite = seen.sip();
    Interconnect keys = seen.peer().interconnect();
    if (!invite.header("From").contains("anonymous.invalid")) {
      checkDomain(keys.domains().from(), invite.header("From"));
    }
    checkDomain(keys.domains().to(), invite.header("To"));
    if (call.seen().stream().noneMatch(it -> it.sip().status() == 302)) {
      checkDomain(keys.domains().requestUri(), invite.requestUri());
    }
    String added = invite.header(ADDED);
    if (keys.addHeaders().isEmpty()) {
      demand(added.isEmpty(), () -> "got another peer's " + added);
    } else {
      String expected = seen.peer().name() + ";" + call.record().map(CallRecord::id).orElse("");
      demand(added.startsWith(expected), () -> "got '" + added + "' for " + expected);
      weather.count("checked an added header");
    }
    String contact = invite.header("Contact");
    boolean fromCircuit =
        call.record().filter(record -> record.direction().startsWith("isup-")).isPresent();
    if (keys.tgrp().isEmpty()) {
      demand(!contact.contains("tgrp"), () -> "got " + contact);
    } else if (fromCircuit) {
      demand(
          contact.contains(";tgrp=" + call.records().get(0).from() + ";trunk-context="),
          () -> "got " + contact);
      weather.count("checked our tgrp");
    }
  }

  private void checkDomain(Optional<String> domain, String uri) {
    String host = domain.orElse("127.0.0.");
    demand(
        uri.contains("@" + host) || uri.contains("<sip:" + host),
        () -> "has " + domain + ", and got " + uri);
    domain.ifPresent(any -> weather.count("checked a domain"));
  }

  private void checkRecord(CallRecord record) {
    SipMessage invite = call.invite().sip();
    Interconnect keys = call.invite().peer().interconnect();
    String expected = keys.recordHeaders().isEmpty() ? "" : invite.header(RECORDED);
    String recorded = record.details().getOrDefault("header." + RECORDED, "");
    demand(
        recorded.equals(expected), () -> "has recorded '" + recorded + "' for '" + expected + "'");
    if (!expected.isEmpty()) {
      weather.checked("a recorded header", record.details().containsKey("restarts"));
    }
    if (keys.tgrp().isPresent()
        && invite.requestUri().contains(";tgrp=")
        && record.attempts() > 0
        && !call.isEmergency()
        && !InRecords.isIn(record)) {
      demand(
          invite.requestUri().contains(";tgrp=" + record.to() + ";"),
          () -> "went to " + record.to() + " for " + invite.requestUri());
      weather.count("checked a peer's tgrp");
    }
  }

  private void demand(boolean holds, Supplier<String> otherwise) {
    Check.INTERCONNECT.that(holds, call.callId(), otherwise);
  }
}
