package org.isupgw.call.sip;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;

import java.util.Optional;
import org.isupgw.call.Call;
import org.isupgw.call.Leg;
import org.isupgw.config.AddedHeader;
import org.isupgw.config.Interconnect;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PartyNumber;
import org.isupgw.mapping.CallingIdentity;
import org.isupgw.mapping.service.Identities;
import org.isupgw.mapping.sip.Escapes;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.mapping.trunk.TrunkGroupName;
import org.isupgw.sip.session.Session;
import org.jspecify.annotations.Nullable;

/** Adds to an INVITE of ours what its peer asks for: trunk groups and further headers. */
record InviteAdditions(Call call, @Nullable Leg caller, Session session, Translator translator) {
  Invitation to(Invitation invite) {
    Interconnect asked = session.peer().config().interconnect();
    Invitation named = asked.tgrp().map(tgrp -> withTrunkGroups(invite, tgrp)).orElse(invite);
    if (asked.addHeaders().isEmpty()) {
      return named;
    }
    SipHeaders own = invite.content().headers();
    SipHeaders all = own;
    for (AddedHeader header : asked.addHeaders()) {
      Optional<String> value = header.value(wanted -> value(wanted).map(Escapes::token));
      if (value.isPresent() && own.first(header.name()).isEmpty()) {
        all = all.with(header.name(), value.get());
      }
    }
    return named.with(new SipContent(all, invite.content().body()));
  }

  /** The Contact of a redirection is called as it was given (RFC 3261 8.1.3.4). */
  private Invitation withTrunkGroups(Invitation invite, Interconnect.Tgrp tgrp) {
    String uri = invite.requestUri();
    return invite
        .at(
            tgrp.terminating()
                .filter(label -> !call.isAtContact())
                .map(label -> new TrunkGroupName(label, tgrp.terminatingContext()).terminating(uri))
                .orElse(uri))
        .withContactUser(
            trunkGroup()
                .map(name -> new TrunkGroupName(name, tgrp.context()).originating(invite.from()))
                .orElse(""));
  }

  private Optional<String> value(AddedHeader.Placeholder wanted) {
    return switch (wanted) {
      case CALLING -> number(CALLING_NUMBER);
      case CALLED -> translator.iam().get(CALLED_NUMBER).map(translator.trunk().numbers()::text);
      case REDIRECTING -> number(REDIRECTING_NUMBER);
      case ORIGINAL_CALLED -> number(ORIGINAL_CALLED_NUMBER);
      case TRUNK_GROUP -> trunkGroup();
      case CIC ->
          Optional.ofNullable(caller)
              .flatMap(Leg::heldCic)
              .map(cic -> Integer.toString(cic.value()));
      case PEER -> Optional.of(session.peer().name());
      case NODE -> Optional.of(call.router().config().node().name());
      case CALL_ID -> Optional.of(session.callId());
      case ID -> Optional.of(call.id());
    };
  }

  private Optional<String> trunkGroup() {
    return Optional.ofNullable(caller).filter(leg -> leg.kind() == Leg.Kind.ISUP).map(Leg::name);
  }

  /** Only a trusted peer learns a number that is withheld (RFC 3325 7). */
  private Optional<String> number(Parameter<PartyNumber> key) {
    IsupMessage iam = translator.iam();
    SipTrunk trunk = translator.trunk();
    return iam.get(key)
        .filter(Identities::isAvailable)
        .filter(number -> trunk.trusted() || !isWithheld(number, iam, trunk))
        .map(trunk.numbers()::text);
  }

  private static boolean isWithheld(PartyNumber number, IsupMessage iam, SipTrunk trunk) {
    return Identities.isWithheld(number, iam, trunk)
        || (CallingIdentity.isWithheld(iam, trunk)
            && iam.get(CALLING_NUMBER).filter(n -> Identities.same(n, number, trunk)).isPresent());
  }
}
