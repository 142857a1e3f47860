package org.isupgw.mapping.service;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipUri;

/**
 * One entry of History-Info.
 *
 * @param uri without its headers
 * @param escaped the headers within the URI, unescaped, each as {@code name=value} in lower case
 */
record HistoryEntry(SipUri uri, List<String> escaped, HeaderValue whole) {
  static HistoryEntry parse(String text) {
    HeaderValue whole = HeaderValue.parse(text);
    List<String> parts = List.of(whole.uri().split("\\?", 2));
    List<String> escaped =
        parts.stream()
            .skip(1)
            .flatMap(headers -> Stream.of(headers.split("[&?]", -1)))
            .map(header -> SipUri.unescape(header).toLowerCase(Locale.ROOT).strip())
            .toList();
    return new HistoryEntry(SipUri.parse(parts.get(0)), escaped, whole);
  }

  Optional<String> index() {
    return whole.parameter("index");
  }

  /** The index of the entry one level up. */
  Optional<String> parent() {
    return index().filter(own -> own.contains(".")).map(own -> own.replaceAll("\\.[^.]*$", ""));
  }

  /** The index of the other user's entry that this one was mapped from (RFC 7044 10.4). */
  Optional<String> mappedFrom() {
    return whole.parameter("mp");
  }

  /** Whether it is marked as the same user, at another contact or unchanged (RFC 7044 10.4). */
  boolean isSameUser() {
    return whole.parameter("rc").isPresent() || whole.parameter("np").isPresent();
  }

  /** Why the call came here (RFC 4458). */
  Optional<String> cause() {
    return Optional.ofNullable(uri.parameters().get("cause"));
  }

  /** Why the call left here (RFC 4244 4.3.3.1.2). A SIP status goes before a Q.850 cause. */
  Optional<DiversionReason> reasonForLeaving() {
    return reason("sip")
        .map(DiversionReason::ofStatus)
        .orElseGet(() -> reason("q.850").map(DiversionReason::ofRelease));
  }

  boolean isPrivate() {
    return header("privacy").anyMatch(value -> value.contains("history"));
  }

  private Optional<Integer> reason(String protocol) {
    return header("reason")
        .flatMap(values -> HeaderValue.split(values, ',').stream())
        .map(HeaderValue::parse)
        .filter(reason -> reason.value().equals(protocol))
        .flatMap(
            reason -> HeaderValue.number(reason.parameter("cause").orElse("")).stream().boxed())
        .findFirst();
  }

  private Stream<String> header(String name) {
    return escaped.stream()
        .filter(header -> header.startsWith(name + "="))
        .map(header -> header.substring(name.length() + 1));
  }
}
