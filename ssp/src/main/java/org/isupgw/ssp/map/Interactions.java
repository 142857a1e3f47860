package org.isupgw.ssp.map;

import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALL_DIVERSION;
import static org.isupgw.isup.Parameters.CALL_TRANSFER_NUMBER;
import static org.isupgw.isup.Parameters.CONFERENCE_TREATMENT;
import static org.isupgw.isup.Parameters.CONNECTED_NUMBER;
import static org.isupgw.isup.Parameters.DIVERSION_TREATMENT;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.OFFERING_TREATMENT;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.QUERY_ON_RELEASE;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER_RESTRICTION;

import java.util.Optional;
import java.util.Set;
import org.isupgw.config.InConfig;
import org.isupgw.config.InConfig.ConnectedNumber;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Notification;
import org.isupgw.isup.OptionalForwardCall;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.isup.PartyNumber.Qualifier;
import org.isupgw.isup.Treatment;
import org.isupgw.isup.profile.InParameters;
import org.isupgw.isup.service.Ccbs;

/** Applies the service interaction indicators to one call (ETR 164, table 6 and clause 11). */
public final class Interactions {
  private static final Set<Notification> DIVERTING = Set.of(Notification.CALL_IS_DIVERTING);
  private static final Set<Notification> TRANSFER =
      Set.of(Notification.CALL_TRANSFER_ALERTING, Notification.CALL_TRANSFER_ACTIVE);

  private final InConfig.Interactions indicators;
  private final PartyNumber calledIn;
  private final boolean connectedLineRequested;
  private boolean originKnowsOfConference;
  private boolean redirected;

  /** The dialled number has all the digits that came before our ACM. */
  public Interactions(InConfig.Interactions indicators, PartyNumber dialled, IsupMessage iam) {
    this.indicators = indicators;
    calledIn = Setup.shown(dialled);
    connectedLineRequested =
        iam.get(OPTIONAL_FORWARD_CALL)
            .map(options -> options.get(OptionalForwardCall.CONNECTED_LINE_REQUESTED))
            .orElse(false);
  }

  /**
   * The IAM of a new leg, with the treatments that are not the default (table 6). By 9.4.1.2 one
   * that has not changed would be "no indication", but only the originating exchange remembers. A
   * new destination knows nothing and would take the default, so each is told. For a default, what
   * an earlier switching point has said stands.
   */
  public IsupMessage onward(IsupMessage iam) {
    redirected = false;
    // NP.QoR ends at an SSP, in both directions (163 TR 75.98 6.11).
    IsupMessage result = iam.without(QUERY_ON_RELEASE);
    if (!indicators.diversionAllowed()) {
      result = InParameters.with(result, DIVERSION_TREATMENT, Treatment.Diversion.NOT_ALLOWED);
    }
    if (indicators.offeringAllowed()) {
      result = InParameters.with(result, OFFERING_TREATMENT, Treatment.Offering.ALLOWED);
    }
    return indicators.conferenceAtDestination() ? result : rejectingConference(result);
  }

  /** Any message for the caller but REL, our own ones too. */
  public IsupMessage backward(IsupMessage message) {
    IsupMessage result = withoutSuppressed(message);
    return Backward.isProgressOrAnswer(message)
        ? withConference(withConnectedNumber(Ccbs.withoutCcnr(result)))
        : result;
  }

  /** The first ANM of a call, where a resource gives it. A resource has no number (9.5.1.5.1). */
  public IsupMessage answerOfResource() {
    IsupMessage anm = IsupMessage.of(ANM);
    return connectedLineRequested
        ? anm.with(CONNECTED_NUMBER, presentsCalledIn() ? calledIn : PartyNumber.NOT_AVAILABLE)
        : anm;
  }

  /** A REL for the caller: 11.3.1, and a redirection number as in any other message. */
  public IsupMessage release(IsupMessage rel) {
    return withRedirection(withoutSuppressed(Ccbs.notPossible(rel.without(QUERY_ON_RELEASE))));
  }

  /** 11.1.1 and 11.6.1. */
  private IsupMessage withoutSuppressed(IsupMessage message) {
    IsupMessage result = message;
    if (!indicators.diversionNotification()) {
      result =
          withoutNotifications(result, DIVERTING)
              .without(CALL_DIVERSION)
              .without(REDIRECTION_NUMBER)
              .without(REDIRECTION_NUMBER_RESTRICTION);
    }
    return indicators.transferNotification()
        ? result
        : withoutNotifications(result, TRANSFER).without(CALL_TRANSFER_NUMBER);
  }

  private static IsupMessage withoutNotifications(IsupMessage message, Set<Notification> unwanted) {
    return message.retaining(
        raw ->
            raw.code() != GENERIC_NOTIFICATION.code()
                || GENERIC_NOTIFICATION.decode(raw.octets()).filter(unwanted::contains).isEmpty());
  }

  /** 11.5.1. It names ANM and CON, but a CPG can give the number away just as well. */
  private IsupMessage withConnectedNumber(IsupMessage message) {
    if (indicators.connectedNumber() == ConnectedNumber.PASS) {
      return message;
    }
    IsupMessage result =
        GenericNumbers.without(withRedirection(message), Qualifier.ADDITIONAL_CONNECTED);
    if (presentsCalledIn()) {
      return result.has(CONNECTED_NUMBER) ? result.with(CONNECTED_NUMBER, calledIn) : result;
    }
    Optional<PartyNumber> connected = message.get(CONNECTED_NUMBER);
    Optional<PartyNumber> additional =
        GenericNumbers.first(message, Qualifier.ADDITIONAL_CONNECTED);
    result =
        connected.isPresent()
            ? result.with(CONNECTED_NUMBER, restricted(connected.get()))
            : result.without(CONNECTED_NUMBER);
    return additional.isPresent()
        ? result.adding(GENERIC_NUMBER, restricted(additional.get()))
        : result;
  }

  /** The restriction goes with the number too, since a SIP caller is shown that at once. */
  private IsupMessage withRedirection(IsupMessage message) {
    boolean hasNumber = message.has(REDIRECTION_NUMBER);
    redirected |= hasNumber;
    boolean answer = message.type() == ANM || message.type() == CON;
    return switch (indicators.connectedNumber()) {
      case PASS -> message;
      case CALLED_IN_NUMBER -> message.without(REDIRECTION_NUMBER);
      case RESTRICT ->
          hasNumber || (answer && redirected)
              ? message.with(REDIRECTION_NUMBER_RESTRICTION, Presentation.RESTRICTED)
              : message;
    };
  }

  private static PartyNumber restricted(PartyNumber number) {
    return number.digits().isEmpty() && number.presentation() == Presentation.NOT_AVAILABLE
        ? number
        : number.withPresentation(Presentation.RESTRICTED);
  }

  /**
   * The origin keeps the latest that it gets (9.9.1.1.1): once will do, unless one overwrites it.
   */
  private IsupMessage withConference(IsupMessage message) {
    if (indicators.conferenceAtOrigin()
        || (originKnowsOfConference && !message.has(CONFERENCE_TREATMENT))) {
      return message;
    }
    originKnowsOfConference = true;
    return rejectingConference(message);
  }

  private static IsupMessage rejectingConference(IsupMessage message) {
    return InParameters.with(message, CONFERENCE_TREATMENT, Treatment.Conference.REJECT);
  }

  private boolean presentsCalledIn() {
    return indicators.connectedNumber() == ConnectedNumber.CALLED_IN_NUMBER;
  }
}
