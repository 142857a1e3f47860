package org.isupgw.config;

import java.util.List;
import java.util.Optional;

/**
 * What the interconnect with a SIP peer asks for.
 *
 * @param codecs SDP encoding names, most preferred first; if empty, those of the media gateway
 * @param recordHeaders the names of received headers that are copied into the call record
 * @param tgrp whether trunk groups are named in URIs (RFC 4904)
 */
public record Interconnect(
    List<String> codecs,
    Domains domains,
    List<Header> addHeaders,
    List<String> recordHeaders,
    boolean tgrp) {
  public static final Interconnect DEFAULT =
      new Interconnect(List.of(), Domains.NONE, List.of(), List.of(), false);

  public Interconnect {
    codecs = List.copyOf(codecs);
    addHeaders = List.copyOf(addHeaders);
    recordHeaders = List.copyOf(recordHeaders);
  }

  /** The hosts in the URIs of a new call, where they are not the two ends' addresses. */
  public record Domains(Optional<String> from, Optional<String> to, Optional<String> requestUri) {
    public static final Domains NONE =
        new Domains(Optional.empty(), Optional.empty(), Optional.empty());
  }

  /** One that is added to our INVITEs. */
  public record Header(String name, String text) {}
}
