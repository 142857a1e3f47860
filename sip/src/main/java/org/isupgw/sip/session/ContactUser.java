package org.isupgw.sip.session;

/** The user part of our Contact, which names the originating trunk group (RFC 4904 6.1). */
final class ContactUser {
  private static final String START = "<sip:";

  private ContactUser() {}

  /** A Contact of ours that has only a host, with that user part if it is not empty. */
  static String into(String contact, String user) {
    return user.isEmpty()
        ? contact
        : START + user + "@" + contact.substring(START.length()).replace(">", ";user=phone>");
  }

  /** That of a Contact of ours; mostly empty. */
  static String of(String contact) {
    int at = contact.indexOf('@');
    return at < 0 ? "" : contact.substring(START.length(), at);
  }
}
