package org.isupgw.mapping;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import org.isupgw.isup.Category;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.PartyNumber;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** IAM and INVITE, each from the other (RFC 3398 7.2.1.1 and 8.2.1.1). */
public final class SetupMapping {
  private static final IsupMessage DEFAULT_IAM =
      IsupMessage.of(MessageType.IAM)
          .with(NATURE_OF_CONNECTION, NatureOfConnection.EMPTY)
          .with(FORWARD_CALL, ForwardCall.EMPTY.with(ForwardCall.ISUP_ALL_THE_WAY, true))
          .with(CALLING_CATEGORY, Category.ORDINARY);

  private SetupMapping() {}

  /** The INVITE, as yet without a body. The IAM has a called number with digits. */
  public static Invitation invite(IsupMessage iam, SipTrunk trunk) throws Refusal {
    String called = trunk.numbers().text(iam.get(CALLED_NUMBER).orElseThrow());
    String uri = SipTrunk.uri(called, trunk.peerHost());
    return new Invitation(
        uri,
        CallingIdentity.from(iam, trunk),
        "<" + uri + ">",
        Invitation.MAX_FORWARDS,
        SipContent.of(CallingIdentity.headers(iam, trunk)));
  }

  /** The IAM for an INVITE with that offer, or with none. Headers win over an enclosed IAM. */
  public static IsupMessage iam(
      Invitation invite, @Nullable Media offer, @Nullable IsupMessage enclosed, SipTrunk trunk)
      throws Refusal {
    if (invite.maxForwards() == 0) {
      throw new Refusal(
          SipStatus.TOO_MANY_HOPS, CauseValue.EXCHANGE_ROUTING_ERROR, "Max-Forwards was 0");
    }
    IsupMessage base =
        enclosed != null
            ? enclosed
            : DEFAULT_IAM.with(TRANSMISSION_MEDIUM, Bearers.mediumFor(offer));
    IsupMessage iam = base.with(CALLED_NUMBER, called(invite, trunk).withSt());
    return CallingIdentity.of(invite, trunk).map(n -> iam.with(CALLING_NUMBER, n)).orElse(iam);
  }

  private static PartyNumber called(Invitation invite, SipTrunk trunk) throws Refusal {
    SipUri uri = SipUri.parse(invite.requestUri());
    if (!uri.hasKnownScheme()) {
      throw new Refusal(
          SipStatus.UNSUPPORTED_URI_SCHEME,
          CauseValue.INTERWORKING,
          "the Request-URI is neither sip: nor tel:");
    }
    return trunk
        .numbers()
        .of(uri)
        .orElseThrow(
            () ->
                new Refusal(
                    SipStatus.ADDRESS_INCOMPLETE,
                    CauseValue.INVALID_NUMBER_FORMAT,
                    "the Request-URI holds no telephone number"));
  }
}
