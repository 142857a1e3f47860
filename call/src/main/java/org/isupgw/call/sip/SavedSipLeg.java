package org.isupgw.call.sip;

import java.util.Optional;
import org.isupgw.call.SavedCall;
import org.isupgw.call.Signalled;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.ChargingVector;
import org.isupgw.sip.session.SavedSession;

/**
 * The dialog and the media of an answered call.
 *
 * @param enclosesIsup whether this call has ISUP in its bodies
 * @param iam says what services later messages may use
 */
public record SavedSipLeg(
    SavedSession session,
    boolean enclosesIsup,
    IsupMessage iam,
    StreamState stream,
    Holds holds,
    Signalled signalled,
    Optional<ChargingVector> chargingVector)
    implements SavedCall.Leg {}
