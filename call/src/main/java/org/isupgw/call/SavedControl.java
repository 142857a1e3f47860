package org.isupgw.call;

import java.time.Instant;
import java.util.Optional;
import org.isupgw.config.InConfig;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PointCode;
import org.isupgw.sigtran.SignallingPoint;

/**
 * What an answered IN call needs to go on without its SCF.
 *
 * @param service the name of the SCP or table
 * @param suspendedUntil the deadline of T-SUS
 * @param open present while there is a dialogue
 * @param limit present in a prepaid call
 */
public record SavedControl(
    String service,
    Caller caller,
    Optional<Instant> suspendedUntil,
    Optional<Open> open,
    Optional<Limit> limit) {
  /**
   * When the call is released, unless the SCF grants it more time.
   *
   * @param warnAt present until the caller has heard the warning tone
   */
  public record Limit(Instant until, Optional<Instant> warnAt) {}

  /**
   * What the service has made of the caller's side.
   *
   * @param iam with all digits that were dialled
   * @param restricted whether the call does without user-to-user signalling
   * @param chargedParty as FurnishChargingInformation gave it
   */
  public record Caller(
      InConfig.Interactions indicators,
      IsupMessage iam,
      boolean restricted,
      Optional<Octets> chargedParty) {}

  /**
   * A dialogue that a restart breaks off.
   *
   * @param release the trigger's default, if the call waits for an instruction and that is to
   *     release
   * @param abort empty for a table
   */
  public record Open(Optional<CauseValue> release, Optional<Abort> abort) {}

  /**
   * The TCAP message that tells the SCP, and its way: by that point code to that SCCP address.
   *
   * @param own empty from a release that had only one network
   */
  public record Abort(
      Optional<SignallingPoint> own, PointCode via, Octets address, Octets message) {}
}
