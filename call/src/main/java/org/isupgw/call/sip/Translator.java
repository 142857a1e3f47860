package org.isupgw.call.sip;

import static org.isupgw.isup.Parameters.CAUSE;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.isupgw.call.Ending;
import org.isupgw.isup.Cause;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.CauseTable;
import org.isupgw.mapping.Mapped;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.Services;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.session.SessionEnd;
import org.jspecify.annotations.Nullable;

/** Applies the mappings for one call: to its peer, its IAM, and whether it encloses ISUP. */
final class Translator {
  @Saved private SipTrunk trunk;
  @Saved private @Nullable IsupMessage iam;

  Translator(SipTrunk trunk) {
    this.trunk = trunk;
  }

  SipTrunk trunk() {
    return trunk;
  }

  /** Whether ISUP messages travel in this call's bodies. */
  boolean encloses() {
    return trunk.carriesIsup();
  }

  /** The peer has shown that it takes none in this call. */
  void stopEnclosing() {
    trunk = trunk.withSipI(false);
  }

  /** Keeps the call's IAM, which says what services later messages may use. */
  void setIam(IsupMessage first) {
    iam = first;
  }

  IsupMessage iam() {
    return Objects.requireNonNull(iam);
  }

  /** The headers that stand for a message. A cause goes as a Reason header (RFC 3326, 6432). */
  SipHeaders headers(IsupMessage message) {
    SipHeaders services = iam == null ? SipHeaders.NONE : Services.headers(message, iam, trunk);
    return message.get(CAUSE).map(ReleaseMapping::headers).map(services::with).orElse(services);
  }

  /** The content of the SIP message that stands for an ISUP one. */
  SipContent content(IsupMessage message, @Nullable Sdp sdp) {
    return Body.of(headers(message), sdp, encloses() ? message : null);
  }

  /** The enclosed message, if this call believes those and it is of one of the types. */
  Optional<IsupMessage> enclosed(SipContent content, MessageType... types) {
    return enclosed(content).filter(message -> Arrays.asList(types).contains(message.type()));
  }

  Optional<IsupMessage> enclosed(SipContent content) {
    return encloses() ? Body.isup(content) : Optional.empty();
  }

  /** The message with what the headers of its SIP message say. */
  IsupMessage withHeaders(IsupMessage message, SipContent content) {
    return iam == null ? message : Services.apply(message, content.headers(), iam, trunk);
  }

  /** An enclosed REL wins over the Reason header, and that over the status. */
  Ending ending(SessionEnd end, List<CauseTable> tables) {
    SipContent content = end.content();
    Mapped<IsupMessage> rel =
        enclosedRelease(content)
            .map(enclosed -> new Mapped<>(enclosed, "enclosed REL"))
            .orElseGet(() -> mappedRelease(end, tables));
    return new Ending(withHeaders(rel.value(), content), end.byPeer(), end.reason(), rel.rule());
  }

  /** Whether a message gives a cause itself, so that its status does not count. */
  boolean namesCause(SipContent content) {
    return enclosedRelease(content).isPresent()
        || ReleaseMapping.reason(content.headers(), trunk).isPresent();
  }

  private Optional<IsupMessage> enclosedRelease(SipContent content) {
    return enclosed(content, MessageType.REL).filter(rel -> rel.get(CAUSE).isPresent());
  }

  private Mapped<IsupMessage> mappedRelease(SessionEnd end, List<CauseTable> tables) {
    SipStatus status = end.status();
    Mapped<Cause> cause =
        !end.byPeer() && status != null
            ? new Mapped<>(
                ReleaseMapping.fault(status), "RFC 3398: a fault that counts as " + status)
            : ReleaseMapping.cause(status, end.content().headers(), trunk, tables);
    return new Mapped<>(IsupMessage.of(MessageType.REL).with(CAUSE, cause.value()), cause.rule());
  }
}
