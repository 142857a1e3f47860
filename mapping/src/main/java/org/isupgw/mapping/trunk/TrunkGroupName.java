package org.isupgw.mapping.trunk;

import java.util.Optional;
import org.isupgw.mapping.sip.Escapes;
import org.isupgw.mapping.sip.SipUri;

/**
 * A trunk group as a URI names it (RFC 4904 5).
 *
 * @param label unescaped
 * @param context a domain name, or the first digits of a global number
 */
public record TrunkGroupName(String label, String context) {
  /** One parameter without the other counts as none. */
  public static Optional<TrunkGroupName> in(SipUri uri) {
    String label = uri.parameters().getOrDefault("tgrp", "");
    String context = uri.parameters().getOrDefault("trunk-context", "");
    return label.isEmpty() || context.isEmpty()
        ? Optional.empty()
        : Optional.of(new TrunkGroupName(label, context));
  }

  /** By the rules of RFC 3966 4. */
  public boolean isIn(String other) {
    return plain(context).equalsIgnoreCase(plain(other));
  }

  /** A Request-URI of ours, with this as the terminating trunk group. */
  public String terminating(String uri) {
    return uri.replace("@", parameters() + "@");
  }

  /**
   * The user part of a Contact, with this as the originating trunk group. A caller whom From does
   * not show has a token in the place of the number (7.2).
   */
  public String originating(String from) {
    String shown = SipUri.ofAddress(from).user();
    String number = shown.matches("\\+?[0-9][0-9A-E]*") ? shown : "0";
    return number + (number.startsWith("+") ? "" : ";phone-context=" + context) + parameters();
  }

  private String parameters() {
    return ";tgrp=" + Escapes.allBut("-_.!~*'()/&+$", label) + ";trunk-context=" + context;
  }

  private static String plain(String descriptor) {
    return descriptor.replaceAll(descriptor.startsWith("+") ? "[-.()]" : "\\.$", "");
  }
}
