package org.isupgw.inap.ops;

/**
 * Play something to the caller.
 *
 * @param disconnectForbidden the resource stays connected afterwards
 * @param reportCompletion a SpecializedResourceReport is wanted at its end
 */
public record PlayAnnouncement(
    InformationToSend information, boolean disconnectForbidden, boolean reportCompletion)
    implements Operation {
  /** With the defaults: stay connected, and report. */
  public static PlayAnnouncement of(InformationToSend information) {
    return new PlayAnnouncement(information, true, true);
  }
}
