package org.isupgw.sip.session;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.runtime.Saved;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.transaction.Transactions;
import org.isupgw.sip.trunk.SipPeer;

/** The remote target and the route set of a dialog (RFC 3261 12.1, 12.2.1.1). */
final class DialogPath {
  /** Each is parsed on the call loop, and one header line can hold thousands. */
  private static final int MAX_ROUTES = 64;

  /** What a URI may hold elsewhere, but not as the Request-URI (19.1.1). */
  private static final Pattern NOT_FOR_REQUESTS =
      Pattern.compile(";method=[^;?]*|\\?.*", Pattern.CASE_INSENSITIVE);

  /** The best message that the peer has sent in the dialog, the least telling first. */
  private enum Basis {
    /** One without a Contact, so that the peer's own address stands for the target. */
    NO_CONTACT,
    UNRELIABLE,
    RELIABLE
  }

  @Saved private String target;
  @Saved private List<String> routes;

  /** It counts only in an early dialog. */
  private transient Basis basis;

  /** From the request or response that makes the dialog. */
  DialogPath(SipMessage first, SipPeer peer) {
    Optional<String> contact = contactOf(first);
    target = contact.orElseGet(() -> "sip:" + peer.hostPort());
    routes = recordedIn(first);
    basis = contact.isPresent() ? Basis.UNRELIABLE : Basis.NO_CONTACT;
  }

  DialogPath(String target, List<String> routes) {
    this.target = target;
    this.routes = routes;
    basis = Basis.RELIABLE;
  }

  String target() {
    return target;
  }

  List<String> routes() {
    return routes;
  }

  /**
   * Takes a provisional response to the first INVITE. A reliable one refreshes the target, and an
   * unreliable one gives it only where there is none (RFC 6141 4.7). Not every 18x mirrors
   * Record-Route (RFC 3261 13.2.2.4), so the route set is open until the first reliable one.
   */
  void progressed(SipMessage response) {
    boolean reliable = Pracks.isReliable(response);
    if (basis == Basis.NO_CONTACT
        || (basis == Basis.UNRELIABLE && (reliable || routes.isEmpty()))) {
      List<String> recorded = recordedIn(response);
      routes = recorded.isEmpty() ? routes : recorded;
    }
    if (reliable || basis == Basis.NO_CONTACT) {
      refreshTarget(response);
    }
    if (reliable && basis == Basis.UNRELIABLE) {
      basis = Basis.RELIABLE;
    }
  }

  /** A 2xx sets the route set anew, but without a Contact it leaves the target (13.2.2.4). */
  void continueFrom(DialogPath early) {
    if (basis == Basis.NO_CONTACT) {
      target = early.target;
    }
  }

  void refreshTarget(SipMessage message) {
    Optional<String> contact = contactOf(message);
    if (contact.isPresent()) {
      target = contact.get();
      basis = basis == Basis.NO_CONTACT ? Basis.UNRELIABLE : basis;
    }
  }

  String requestUri() {
    String uri = isStrictlyRouted() ? routes.get(0) : target;
    int host = uri.indexOf('@') + 1;
    return uri.indexOf('=', host) < 0
        ? uri
        : uri.substring(0, host) + NOT_FOR_REQUESTS.matcher(uri.substring(host)).replaceAll("");
  }

  SipHeaders routeHeaders() {
    boolean strict = isStrictlyRouted();
    List<SipHeaders.Field> fields = new ArrayList<>();
    for (String route : routes.subList(strict ? 1 : 0, routes.size())) {
      fields.add(new SipHeaders.Field("Route", "<" + route + ">"));
    }
    if (strict) {
      fields.add(new SipHeaders.Field("Route", "<" + target + ">"));
    }
    return new SipHeaders(fields);
  }

  /** The first route, or else the target. */
  SipUri nextHop() {
    return SipUri.parse(routes.isEmpty() ? target : routes.get(0));
  }

  /** A first route without "lr" wants to be the Request-URI. */
  private boolean isStrictlyRouted() {
    return !routes.isEmpty() && !SipUri.parse(routes.get(0)).parameters().containsKey("lr");
  }

  private static List<String> recordedIn(SipMessage message) {
    List<String> recorded = new ArrayList<>();
    for (String item :
        message.headers().items("Record-Route").stream().limit(MAX_ROUTES).toList()) {
      usableUri(item).ifPresent(recorded::add);
    }
    if (!message.isRequest()) {
      Collections.reverse(recorded);
    }
    return List.copyOf(recorded);
  }

  private static Optional<String> contactOf(SipMessage message) {
    return message.headers().items("Contact").stream().findFirst().flatMap(DialogPath::usableUri);
  }

  private static Optional<String> usableUri(String address) {
    return Optional.of(HeaderValue.parse(address).uri()).filter(Transactions::isUsable);
  }
}
