package org.isupgw.config;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isupgw.config.Interconnect.Domains;
import org.isupgw.config.Interconnect.Tgrp;

/** Reads the keys of a SIP peer that make its {@link Interconnect}. */
final class InterconnectKeys {
  private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[^:]+):([0-9]+)");

  /** RFC 3966 3: its last label begins with a letter, so that no IP address is one. */
  private static final String DOMAIN_NAME =
      "(?i)([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\\.){0,16}[a-z]([a-z0-9-]{0,61}[a-z0-9])?\\.?";

  private static final Parser<String> CONTEXT =
      Parsers.matching(
          DOMAIN_NAME + "|\\+[0-9][0-9.()-]{0,31}",
          "a trunk-context",
          "give a domain name, or the first digits of a number, as in \"+49\"");

  private static final Parser<String> LABEL =
      Parsers.matching("\\P{Cc}{1,64}", "a trunk group's label", "give up to 64 characters");

  private InterconnectKeys() {}

  static Interconnect read(Section peer, PeerLink link, String operatorId) {
    Domains domains = domains(peer.optional("domain"));
    return new Interconnect(
        PeerCodecs.read(peer),
        domains,
        HeaderKeys.added(peer.optional("addHeaders")),
        HeaderKeys.recorded(peer.optional("recordHeaders")),
        tgrp(peer.optional("tgrp"), domains, link, operatorId));
  }

  private static Domains domains(Value value) {
    if (!value.hasKeys()) {
      Optional<String> all = value.as(InterconnectKeys::domain);
      return new Domains(all, all, all);
    }
    Section keys = value.section();
    return new Domains(
        keys.optional("from").as(InterconnectKeys::domain),
        keys.optional("to").as(InterconnectKeys::domain),
        keys.optional("requestUri").as(InterconnectKeys::domain));
  }

  private static String domain(String text) throws BadValue {
    Matcher parts = WITH_PORT.matcher(text);
    boolean hasPort = parts.matches();
    String port =
        hasPort ? ":" + Parsers.integer(1, Addresses.LAST_PORT).parse(parts.group(2)) : "";
    String host = hasPort ? parts.group(1) : text;
    try {
      String checked = Addresses.reachableUriHost(host);
      if (checked.matches(DOMAIN_NAME + "|\\[.*|[0-9.]+")) {
        return (checked.startsWith("[") ? checked : host) + port;
      }
    } catch (BadValue e) {
      throw noDomain(text);
    }
    throw noDomain(text);
  }

  private static BadValue noDomain(String text) {
    return BadValue.isNot(
        text, "a domain", "write it like ims.example.net, without sip:, @ or an underscore");
  }

  /** Either a flag, or its keys. */
  private static Optional<Tgrp> tgrp(
      Value value, Domains domains, PeerLink link, String operatorId) {
    String own =
        firstName(domains.from(), link.advertise(), Optional.of(operatorId))
            .orElse("isupgw.invalid");
    if (!value.hasKeys()) {
      return Optional.of(new Tgrp(own, false, Optional.empty(), own))
          .filter(any -> value.or(false, Parsers::flag));
    }
    Section keys = value.section();
    Optional<String> given = keys.optional("context").as(CONTEXT);
    String context = given.orElse(own);
    String far =
        firstName(domains.requestUri(), link.address().map(at -> at.host())).orElse(context);
    Value terminating = keys.optional("terminating");
    Value farContext = keys.optional("terminatingContext");
    if (farContext.isPresent() && !terminating.isPresent()) {
      farContext.error("it is the context of no trunk group", "add terminating, or remove it");
    }
    return Optional.of(
        new Tgrp(context, given.isPresent(), terminating.as(LABEL), farContext.or(far, CONTEXT)));
  }

  @SafeVarargs
  private static Optional<String> firstName(Optional<String>... hosts) {
    Stream.Builder<String> names = Stream.builder();
    for (Optional<String> host : hosts) {
      host.map(text -> text.replaceFirst(":[0-9]+$", "")).ifPresent(names);
    }
    return names.build().filter(name -> name.matches(DOMAIN_NAME)).findFirst();
  }
}
