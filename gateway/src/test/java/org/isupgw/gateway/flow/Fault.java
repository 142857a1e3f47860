package org.isupgw.gateway.flow;

import org.isupgw.isup.Cic;

/** A {@link Check} that has failed. */
final class Fault extends AssertionError {
  private static final long serialVersionUID = 1;

  /** What leads to the call at fault; empty for the call of the latest message. */
  final String subject;

  /** The subject is a CIC, the id of a call, or any text that stands in one of its messages. */
  Fault(Check check, Object subject, String text) {
    super(check + ": " + (name(subject) + " " + text).strip());
    this.subject = name(subject);
  }

  static String name(Object subject) {
    return subject instanceof Cic cic ? "CIC " + cic.value() + ":" : subject.toString();
  }
}
