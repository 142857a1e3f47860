package org.isupgw.config;

import java.util.List;
import java.util.Optional;

/**
 * What the interconnect with a SIP peer asks for.
 *
 * @param codecs SDP encoding names, most preferred first; if empty, those of the media gateway
 * @param recordHeaders the long names of received headers that are copied into the call record
 * @param tgrp present if trunk groups are named in URIs (RFC 4904)
 */
public record Interconnect(
    List<String> codecs,
    Domains domains,
    List<AddedHeader> addHeaders,
    List<String> recordHeaders,
    Optional<Tgrp> tgrp) {
  public static final Interconnect DEFAULT =
      new Interconnect(List.of(), Domains.NONE, List.of(), List.of(), Optional.empty());

  public Interconnect {
    codecs = List.copyOf(codecs);
    addHeaders = List.copyOf(addHeaders);
    recordHeaders = List.copyOf(recordHeaders);
  }

  /**
   * The hosts in the URIs of a new call, where they are not the two ends' addresses. Each may have
   * a port.
   */
  public record Domains(Optional<String> from, Optional<String> to, Optional<String> requestUri) {
    public static final Domains NONE =
        new Domains(Optional.empty(), Optional.empty(), Optional.empty());
  }

  /**
   * The use of trunk group parameters.
   *
   * @param context the trunk-context of our trunk groups
   * @param contextIsGiven whether the operator has named it, so that no other stands for us
   * @param terminating the label of the peer's trunk group that our calls ask for
   * @param terminatingContext the trunk-context of that
   */
  public record Tgrp(
      String context,
      boolean contextIsGiven,
      Optional<String> terminating,
      String terminatingContext) {}
}
