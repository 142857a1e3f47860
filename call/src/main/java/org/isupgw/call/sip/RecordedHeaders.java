package org.isupgw.call.sip;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.isupgw.config.Interconnect;
import org.isupgw.db.CallRecord;
import org.isupgw.db.PeerDetails;
import org.isupgw.db.Withheld;
import org.isupgw.mapping.service.Identities;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.TrunkGroupName;

/**
 * What the record of a call keeps of a peer's messages. A restart finds it in the call's record.
 *
 * @param setUp the details from the INVITE, or from the responses to ours
 * @param ending those from its BYE or CANCEL, which replace none
 */
record RecordedHeaders(Map<String, String> setUp, Map<String, String> ending) {
  static final RecordedHeaders NONE = new RecordedHeaders(Map.of(), Map.of());

  /** No detail of a record is longer. */
  private static final int LONGEST = 512;

  static RecordedHeaders of(Invitation invite, Interconnect peer) {
    if (peer.recordHeaders().isEmpty() && peer.tgrp().isEmpty()) {
      return NONE;
    }
    SipHeaders headers = invite.content().headers();
    Map<String, String> details = new LinkedHashMap<>();
    if (peer.tgrp().isPresent()) {
      headers.items("Contact").stream()
          .findFirst()
          .flatMap(contact -> TrunkGroupName.in(SipUri.ofAddress(contact)))
          .ifPresent(
              name -> {
                details.put(PeerDetails.ORIGINATING_TGRP, cut(name.label()));
                details.put(PeerDetails.ORIGINATING_CONTEXT, cut(name.context()));
              });
      TrunkGroupName.in(SipUri.parse(invite.requestUri()))
          .ifPresent(
              name -> {
                details.put(PeerDetails.TERMINATING_TGRP, cut(name.label()));
                details.put(PeerDetails.TERMINATING_CONTEXT, cut(name.context()));
              });
    }
    details.putAll(copied(headers, peer.recordHeaders(), false));
    return new RecordedHeaders(details, Map.of());
  }

  /** A later response replaces what an earlier one has said. */
  RecordedHeaders afterResponse(SipHeaders headers, Interconnect peer) {
    if (peer.recordHeaders().isEmpty()) {
      return this;
    }
    Map<String, String> details = new LinkedHashMap<>(setUp);
    details.putAll(copied(headers, peer.recordHeaders(), Identities.asksForPrivacy(headers)));
    return new RecordedHeaders(details, ending);
  }

  RecordedHeaders afterEnd(SipHeaders headers, Interconnect peer) {
    return peer.recordHeaders().isEmpty()
        ? this
        : new RecordedHeaders(
            setUp, copied(headers, peer.recordHeaders(), Identities.asksForPrivacy(headers)));
  }

  void note(CallRecord.Builder record) {
    setUp.forEach(record::detail);
    if (!ending.isEmpty()) {
      Map<String, String> known = record.build().details();
      ending.forEach((key, value) -> record.detail(key, known.getOrDefault(key, value)));
    }
  }

  /**
   * @param hidden whether the asserted identity is withheld, and not by the caller. A record has no
   *     mark by which it could be masked later
   */
  private static Map<String, String> copied(
      SipHeaders headers, List<String> names, boolean hidden) {
    Map<String, String> details = new LinkedHashMap<>();
    for (String name : names) {
      List<SipHeaders.Field> lines =
          headers.fields().stream().filter(field -> field.name().equalsIgnoreCase(name)).toList();
      if (!lines.isEmpty()) {
        String all = lines.stream().map(SipHeaders.Field::value).collect(Collectors.joining(", "));
        boolean masked = hidden && name.equalsIgnoreCase(Identities.ASSERTED);
        details.put(PeerDetails.HEADER + name, masked ? Withheld.MASK : cut(all));
      }
    }
    return details;
  }

  private static String cut(String text) {
    return text.length() > LONGEST ? text.substring(0, LONGEST) : text;
  }
}
