package org.isupgw.gateway.flow;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.config.SipConfig;
import org.isupgw.config.SipProfile;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordType;
import org.isupgw.gateway.flow.Wiretap.Outage;
import org.isupgw.gateway.flow.Wiretap.Seen;
import org.isupgw.lab.phone.SipMessage;

/**
 * A call has one charging id, on the wire and in its record, and only within the trust domain (RFC
 * 7315 4.6).
 */
final class VectorWitness {
  static final String HEADER = "P-Charging-Vector";
  private static final Pattern ID = Pattern.compile("icid-value=([^;]*)");
  private static final List<String> PRIVATE =
      List.of(HEADER, "P-Access-Network-Info", "P-Early-Media");

  private VectorWitness() {}

  static void check(Weather weather, TappedSip call) {

    Seen last = call.seen().get(call.seen().size() - 1);
    if (!call.isUnrevised(weather.tap)) {
      return;
    }
    String given = call.invite().peer().trusted() && !call.weCall() ? id(call.invite().sip()) : "";
    Set<String> ids = new HashSet<>();
    for (Seen it : call.sent()) {
      // The call keeps what its peer was when it began.
      SipConfig.Peer peer = call.invite().setting().peerOf(it.sip());
      String id = id(it.sip());
      if (!peer.trusted() && !it.peer().trusted()) {
        Check.VECTOR.that(
            PRIVATE.stream().allMatch(name -> it.sip().header(name).isEmpty()),
            call.callId(),
            () -> "is not trusted, and got " + it.sip());
      } else if (!id.isEmpty()) {
        ids.add(id);
        Check.VECTOR.that(
            it.sip().status() != 100 && !it.sip().method().equals("CANCEL"),
            call.callId(),
            "got a vector against RFC 7976");
      } else if (peer.trusted() && it.peer().trusted() && peer.profile() == SipProfile.IMS) {
        Check.VECTOR.that(
            !needsOne(it.sip()), call.callId(), () -> "got none in " + RandomPeer.brief(it.sip()));
      }
    }
    Check.VECTOR.that(
        given.isEmpty() || Set.of(given).containsAll(ids),
        call.callId(),
        () -> "gave " + given + " and got " + ids);
    // A copy of a caller's INVITE may have begun another call.
    if (!call.weCall()
        && (call.records().size() != 1
            || weather.tap.had(Outage.PARTITION, call.invite().at(), last.at()))) {
      return;
    }
    Check.VECTOR.that(ids.size() <= 1, call.callId(), () -> "got the charging ids " + ids);
    if (!given.isEmpty()) {
      ids.add(given);
    }
    call.record().ifPresent(record -> checkRecord(weather, call, record, ids));
  }

  private static void checkRecord(
      Weather weather, TappedSip call, CallRecord record, Set<String> ids) {
    String recorded = record.details().get("chargingId");
    Check.VECTOR.that(
        ids.isEmpty() || ids.contains(recorded),
        record.id(),
        () -> "has the charging id " + recorded + ", and the wire " + ids);
    if (!ids.isEmpty()) {
      Check.VECTOR.that(
          !call.weCall() || ids.contains(record.id()), record.id(), "has made the id " + ids);
      weather.checked(
          "a charging id",
          record.details().containsKey("restarts") || record.type() == RecordType.INTERRUPTED);
    } else if (!call.weCall() && !id(call.invite().sip()).isEmpty()) {
      Check.VECTOR.that(
          recorded == null, record.id(), "has the charging id of a peer that is not trusted");
      weather.count("checked the vector of an untrusted peer");
    }
  }

  /** A message that only a call in progress sends. */
  private static boolean needsOne(SipMessage message) {
    return List.of("INVITE", "UPDATE", "PRACK", "INFO").contains(message.method())
        && message.status() != 100
        && message.status() < 300;
  }

  private static String id(SipMessage message) {
    Matcher id = ID.matcher(message.header(HEADER));
    return id.find() ? id.group(1) : "";
  }
}
