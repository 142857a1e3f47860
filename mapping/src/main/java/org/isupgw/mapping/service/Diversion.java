package org.isupgw.mapping.service;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALL_DIVERSION;
import static org.isupgw.isup.Parameters.CCSS;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.NATIONAL_CALL;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.ORIGINATING_CUSTOMER;
import static org.isupgw.isup.Parameters.QUERY_ON_RELEASE;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER_RESTRICTION;
import static org.isupgw.isup.Parameters.REMOTE_OPERATIONS;
import static org.isupgw.isup.Parameters.TRANSIT_NETWORK;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.isup.CallDiversion;
import org.isupgw.isup.CallDiversion.NotificationOption;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.ForwardCall.IsupPreference;
import org.isupgw.isup.GermanFf;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.mapping.service.DiversionHistory.Party;
import org.isupgw.mapping.service.DiversionHistory.Step;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.mapping.trunk.SipTrunk.DiversionHeaders;

/** Call forwarding and deflection: telling the new callee, telling the caller, and a 3xx. */
public final class Diversion implements Service {
  private static final Map<DiversionReason, Event> EVENTS =
      Map.of(
          DiversionReason.BUSY, Event.FORWARDED_ON_BUSY,
          DiversionReason.NO_REPLY, Event.FORWARDED_ON_NO_REPLY,
          DiversionReason.UNCONDITIONAL, Event.FORWARDED_UNCONDITIONAL);

  /** To is shown to the callee, so a withheld number stays out of it (RFC 3398 8.2.1.1). */
  @Override
  public void offer(IsupMessage iam, InviteDraft invite, SipTrunk trunk) {
    Party original = Party.of(iam.get(ORIGINAL_CALLED_NUMBER), iam, trunk);
    original
        .number()
        .filter(n -> !original.withheld())
        .map(trunk.numbers()::text)
        .ifPresent(invite::setTo);
    invite.add(write(ServiceNumber.addedTo(DiversionHistory.of(iam, trunk), iam, trunk), trunk));
  }

  @Override
  public IsupMessage accept(Invitation invite, IsupMessage iam, SipTrunk trunk) {
    SipUri uri = SipUri.parse(invite.requestUri());
    DiversionHistory inHeaders =
        read(HistoryInfo.endingIn(invite.requestUri(), invite.content().headers()), trunk);
    DiversionHistory history = inHeaders.isEmpty() ? ofTarget(uri, trunk) : inHeaders;
    if (!history.isEmpty()) {
      return history.into(iam);
    }
    // With overlap, To may hold only the first digits (RFC 3578).
    String called = trunk.numbers().of(uri).map(trunk.numbers()::text).orElse("");
    return trunk
        .numbers()
        .of(SipUri.ofAddress(invite.to()))
        .filter(
            to -> !iam.has(ORIGINAL_CALLED_NUMBER) && !called.startsWith(trunk.numbers().text(to)))
        .map(to -> iam.with(ORIGINAL_CALLED_NUMBER, to))
        .orElse(iam);
  }

  /** The new number is withheld until its owner's exchange has allowed it. */
  @Override
  public SipHeaders headers(IsupMessage message, IsupMessage iam, SipTrunk trunk) {
    boolean tells = CallProgress.isDiverting(message) || message.has(REDIRECTION_NUMBER);
    if (!tells || isSecret(message) || message.type() == MessageType.REL) {
      return SipHeaders.NONE;
    }
    Optional<PartyNumber> number = message.get(REDIRECTION_NUMBER).filter(Identities::isAvailable);
    boolean allowed =
        option(message) != NotificationOption.ALLOWED_WITHOUT_NUMBER
            && message
                .get(REDIRECTION_NUMBER_RESTRICTION)
                .equals(Optional.of(Presentation.ALLOWED));
    Party target = new Party(number, number.isPresent() && !allowed);
    return write(DiversionHistory.of(iam, trunk).then(reason(message), target), trunk);
  }

  @Override
  public IsupMessage apply(
      IsupMessage message, SipHeaders headers, IsupMessage iam, SipTrunk trunk) {
    DiversionHistory history = read(headers, trunk);
    if (history.isEmpty() || message.type() == MessageType.REL) {
      return message;
    } else if (CallProgress.isDiverting(message)) {
      return withTarget(withReason(message, history), history.target());
    }
    boolean news = history.steps().size() > DiversionHistory.of(iam, trunk).steps().size();
    return news ? withTarget(message, history.target()) : message;
  }

  /**
   * The IAM for the new number of a call that its callee has diverted (163 TR 75.98, Annex D).
   *
   * @param contact the Contact of the 3xx, whose {@code cause} is the reason
   * @param headers those of the 3xx; a Diversion header gives reason and privacy
   * @throws Refusal if the contact holds no number, or the call has been diverted too often
   */
  public static IsupMessage toContact(
      IsupMessage iam, String contact, SipHeaders headers, SipTrunk trunk) throws Refusal {
    SipUri uri = SipUri.ofAddress(contact);
    Optional<PartyNumber> number = trunk.numbers().of(uri);
    DiversionHistory before = DiversionHistory.of(iam, trunk);
    if (number.isEmpty()) {
      throw new Refusal(
          SipStatus.ADDRESS_INCOMPLETE,
          CauseValue.INVALID_NUMBER_FORMAT,
          "the call was diverted to an address without a telephone number");
    } else if (before.steps().size() >= DiversionHistory.MAX_DIVERSIONS) {
      throw new Refusal(
          SipStatus.FORBIDDEN, CauseValue.CALL_REJECTED, "the call has been diverted too often");
    }
    DiversionHistory told = read(headers, trunk);
    Step step =
        told.isEmpty() ? new Step(Party.UNKNOWN, DiversionReason.UNCONDITIONAL) : told.last();
    DiversionReason reason =
        DiversionReason.ofCause(uri.parameters().get("cause")).orElse(step.reason());
    Party by = new Party(before.target().number(), step.by().withheld());
    IsupMessage onward =
        iam.with(CALLED_NUMBER, number.get().withSt())
            .without(REDIRECTING_NUMBER)
            .without(TRANSIT_NETWORK)
            .without(ORIGINATING_CUSTOMER)
            // 6.11, and 6.9.1 on §11.10.2.2 c: these two are about the former callee.
            .without(QUERY_ON_RELEASE)
            .without(CCSS)
            .without(REMOTE_OPERATIONS);
    return new DiversionHistory(before.steps(), by)
        .then(reason, new Party(number, false))
        .into(unzoned(preferringIsup(onward)));
  }

  /** The trunk, set to write the kind of header that would be read from these. */
  public static SipTrunk writingLike(SipHeaders headers, SipTrunk trunk) {
    boolean history = !HistoryInfo.read(headers, trunk).isEmpty();
    return trunk.withDiversion(
        history ? DiversionHeaders.HISTORY_INFO : DiversionHeaders.DIVERSION);
  }

  /** Whether the diverting user does not want the caller to know. */
  public static boolean isSecret(IsupMessage message) {
    return option(message) == NotificationOption.NOT_ALLOWED
        || message
            .get(EVENT_INFORMATION)
            .map(event -> event.get(EventInformation.PRESENTATION_RESTRICTED))
            .orElse(false);
  }

  /** The zone was that of the former callee. */
  private static IsupMessage unzoned(IsupMessage iam) {
    return iam.get(NATIONAL_CALL)
        .map(call -> iam.with(NATIONAL_CALL, call.with(GermanFf.Call.ZONED, false)))
        .orElse(iam);
  }

  /** Only ISUP carries the redirection counter on. */
  private static IsupMessage preferringIsup(IsupMessage iam) {
    return iam.get(FORWARD_CALL)
        .filter(call -> call.get(ForwardCall.ISUP_PREFERENCE) == IsupPreference.NOT_REQUIRED)
        .map(
            call ->
                iam.with(
                    FORWARD_CALL, call.with(ForwardCall.ISUP_PREFERENCE, IsupPreference.PREFERRED)))
        .orElse(iam);
  }

  private static SipHeaders write(DiversionHistory history, SipTrunk trunk) {
    return switch (history.isEmpty() ? DiversionHeaders.NONE : trunk.diversion()) {
      case HISTORY_INFO -> HistoryInfo.write(history, trunk);
      case DIVERSION -> DiversionHeader.write(history, trunk);
      case BOTH -> HistoryInfo.write(history, trunk).with(DiversionHeader.write(history, trunk));
      case NONE -> SipHeaders.NONE;
    };
  }

  private static DiversionHistory read(SipHeaders headers, SipTrunk trunk) {
    DiversionHistory history = HistoryInfo.read(headers, trunk);
    return history.isEmpty() ? DiversionHeader.read(headers, trunk) : history;
  }

  /** The one diversion that the Request-URI of a voicemail service tells of (RFC 4458). */
  private static DiversionHistory ofTarget(SipUri uri, SipTrunk trunk) {
    String target = uri.parameters().getOrDefault("target", "");
    Optional<PartyNumber> by =
        trunk.numbers().parse(target).or(() -> trunk.numbers().of(SipUri.parse(target)));
    return DiversionReason.ofCause(uri.parameters().get("cause"))
        .filter(reason -> by.isPresent())
        .map(
            reason ->
                new DiversionHistory(
                    List.of(new Step(new Party(by, false), reason)), Party.UNKNOWN))
        .orElse(DiversionHistory.NONE);
  }

  private static NotificationOption option(IsupMessage message) {
    return message
        .get(CALL_DIVERSION)
        .orElse(CallDiversion.EMPTY)
        .get(CallDiversion.NOTIFICATION_OPTION);
  }

  private static DiversionReason reason(IsupMessage message) {
    Optional<Event> event = message.get(EVENT_INFORMATION).map(e -> e.get(EventInformation.EVENT));
    return message
        .get(CALL_DIVERSION)
        .map(diversion -> DiversionReason.of(diversion.get(CallDiversion.REASON)))
        .or(
            () ->
                EVENTS.keySet().stream()
                    .filter(r -> event.equals(Optional.ofNullable(EVENTS.get(r))))
                    .findFirst())
        .orElse(DiversionReason.UNKNOWN);
  }

  private static IsupMessage withReason(IsupMessage message, DiversionHistory history) {
    if (isSecret(message)) {
      return message;
    }
    DiversionReason reason = history.last().reason();
    boolean shown = history.target().number().isPresent() && !history.target().withheld();
    IsupMessage told =
        message.with(
            CALL_DIVERSION,
            CallDiversion.EMPTY
                .with(CallDiversion.REASON, reason.isup())
                .with(
                    CallDiversion.NOTIFICATION_OPTION,
                    shown
                        ? NotificationOption.ALLOWED_WITH_NUMBER
                        : NotificationOption.ALLOWED_WITHOUT_NUMBER));
    return told.get(EVENT_INFORMATION)
        .filter(event -> EVENTS.containsValue(event.get(EventInformation.EVENT)))
        .map(event -> EventInformation.of(EVENTS.getOrDefault(reason, Event.PROGRESS)))
        .map(event -> told.with(EVENT_INFORMATION, event))
        .orElse(told);
  }

  private static IsupMessage withTarget(IsupMessage message, Party target) {
    boolean withheld =
        target.withheld()
            || message.get(REDIRECTION_NUMBER_RESTRICTION).orElse(Presentation.ALLOWED)
                != Presentation.ALLOWED;
    return target
        .number()
        .map(number -> message.with(REDIRECTION_NUMBER, number))
        .map(
            m ->
                m.with(
                    REDIRECTION_NUMBER_RESTRICTION,
                    withheld ? Presentation.RESTRICTED : Presentation.ALLOWED))
        .orElse(message);
  }
}
