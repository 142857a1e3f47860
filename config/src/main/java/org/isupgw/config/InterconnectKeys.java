package org.isupgw.config;

import java.util.List;
import java.util.Optional;
import org.isupgw.config.Interconnect.Domains;
import org.isupgw.config.Interconnect.Header;

/** Reads the keys of a SIP peer that make its {@link Interconnect}. */
final class InterconnectKeys {
  private InterconnectKeys() {}

  static Interconnect read(Section peer) {
    return new Interconnect(
        peer.optional("codecs").list(text -> text),
        domains(peer.optional("domain")),
        headers(peer.optional("addHeaders").section()),
        peer.optional("recordHeaders").list(text -> text),
        peer.optional("tgrp").or(false, Parsers::flag));
  }

  private static Domains domains(Value value) {
    if (!value.hasKeys()) {
      Optional<String> all = value.as(Addresses::uriHost);
      return new Domains(all, all, all);
    }
    Section keys = value.section();
    return new Domains(
        keys.optional("from").as(Addresses::uriHost),
        keys.optional("to").as(Addresses::uriHost),
        keys.optional("requestUri").as(Addresses::uriHost));
  }

  private static List<Header> headers(Section keys) {
    return keys.keys().stream()
        .flatMap(name -> keys.optional(name).as(text -> new Header(name, text)).stream())
        .toList();
  }
}
