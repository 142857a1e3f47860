package org.isupgw.media.mgcp;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.control.Formats;
import org.isupgw.media.control.SdpVersion;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.isupgw.media.mgcp.Terms.Fax;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.isupgw.sdp.SdpException;
import org.jspecify.annotations.Nullable;

/** The terms that one connection was given last and before that, and the stream that it has. */
final class StreamTerms {
  /** Settings, and how they were put to the gateway. */
  private record Asked(MediaSettings settings, Terms terms) {
    boolean isUnknown() {
      return terms.equals(Terms.UNKNOWN);
    }
  }

  /** In a saved connection. */
  private static final String FAX_NAME = "fax";

  @Saved private final Identity identity;
  private final transient Abilities abilities;
  private final transient SdpVersion version = new SdpVersion();
  @Saved private Fax fax;
  private transient Asked sent;
  private transient Asked former;
  @Saved private @Nullable Media local;
  private transient boolean faxDoubted;

  StreamTerms(Identity identity, Abilities abilities, Fax fax, MediaSettings wanted) {
    this.identity = identity;
    this.abilities = abilities;
    this.fax = fax;
    sent = new Asked(wanted, Terms.of(wanted, fax, abilities));
    former = sent;
  }

  void restore(SavedConnection saved) {
    local = saved.local();
    fax = Fax.named(saved.names().get(FAX_NAME)).orElse(fax);
    version.restore(saved);
  }

  SavedConnection save() {
    Map<String, String> names = version.savedWith(identity.names());
    names.put(FAX_NAME, fax.name());
    return new SavedConnection(names, Objects.requireNonNull(local));
  }

  MediaSettings sent() {
    return sent.settings();
  }

  MediaSettings former() {
    return former.settings();
  }

  /** Whether it is not known what the gateway had before the latest command. */
  boolean wereUnknown() {
    return former.isUnknown();
  }

  /** Whether the gateway has been given all that these settings come to. */
  boolean meet(MediaSettings wanted) {
    return Formats.haveCodec(wanted) && termsFor(wanted).equals(sent.terms());
  }

  /** The gateway's stream, cut to what is wanted; empty if it has none of that. */
  Optional<Media> granted(MediaSettings wanted) {
    return Optional.ofNullable(local).flatMap(stream -> Terms.granted(stream, wanted));
  }

  boolean hasEvents() {
    return Formats.hasEvents(local);
  }

  boolean canCarry(MediaSettings wanted) {
    return !wanted.t38() || fax != Fax.UNSAID;
  }

  boolean listensForFax(MediaSettings wanted) {
    return fax == Fax.RELAY && Terms.mayCarryFax(wanted);
  }

  /** Unheard by us, a gateway that waits for T.38 would mute the fax. */
  void cannotHearFax() {
    fax = fax == Fax.RELAY ? Fax.PASS_THROUGH : fax;
  }

  /** The latest terms are those to go back to, should the next be refused. */
  void settle() {
    former = sent;
  }

  /** The CRCX or MDCX that asks for these settings. */
  Command ask(String verb, MediaSettings wanted) {
    // Whatever audio follows an attempt at T.38 has to carry the fax itself.
    fax = wanted.t38() ? Fax.PASS_THROUGH : fax;
    sent = new Asked(wanted, termsFor(wanted));
    return sent.terms().addTo(identity.command(verb), version.next());
  }

  /** An MDCX that changes nothing, or nothing that is known. */
  Command unchanged(MediaSettings wanted) {
    return sent.isUnknown()
        ? termsFor(wanted).addTo(identity.command("MDCX"), version.next())
        : sent.terms().addTo(identity.command("MDCX"), version.latest());
  }

  /** The terms that the gateway has now stand for these settings. */
  void standFor(MediaSettings settings) {
    sent = new Asked(settings, sent.terms());
  }

  /** The latest command was not carried out, or is not known to have been. */
  void undo() {
    sent = former;
  }

  void forget() {
    sent = new Asked(sent.settings(), Terms.UNKNOWN);
  }

  void created() {
    if (faxDoubted) {
      abilities.lacks(Abilities.FAX);
    }
  }

  /** Takes the description in a response; false, and keeps the last, if it is of no use. */
  boolean note(Response response) {
    try {
      Sdp sdp = Sdp.parse(response.sdp());
      Optional<Media> stream = (sent().t38() ? sdp.t38() : sdp.audio()).or(sdp::audio).or(sdp::t38);
      local = stream.orElse(local);
      return stream.isPresent();
    } catch (SdpException e) {
      return false;
    }
  }

  /** Whether the stream shows, for the first time, that the gateway is to be given one codec. */
  boolean showMisreadList() {
    boolean shown =
        local != null && Terms.misreadsLists(local) && abilities.has(Abilities.CODEC_LISTS);
    if (shown) {
      abilities.lacks(Abilities.CODEC_LISTS);
    }
    return shown;
  }

  /** Takes the refusal of a CRCX; true if there is something to leave out of another. */
  boolean yieldOnCreation(Response refusal) {
    if (refusesInactive(refusal)) {
      return true;
    }
    // The fax option is to blame only if the gateway does as asked without it.
    boolean ofFax = fax == Fax.RELAY && refusal.saysUnsupported();
    if (ofFax) {
      fax = Fax.UNSAID;
      faxDoubted = true;
    }
    return ofFax;
  }

  /** Takes the refusal of an MDCX; true if it was of the mode inactive, which can be avoided. */
  boolean yieldOnMode(Response refusal) {
    boolean refused = refusesInactive(refusal);
    if (refused) {
      // A gateway may have dropped its former mode over this, so it is told again in any case.
      sent = new Asked(former(), sent.terms().refusedAfter(former.terms()));
    }
    return refused;
  }

  /** Takes any other refusal of an MDCX; true if the call need not hear of it. */
  boolean overlook(Response refusal, boolean inheritedChange) {
    if (sent.terms().reach() == Terms.Reach.WIDE && !refusal.isTransientError()) {
      abilities.lacks(Abilities.WIDENING);
      undo();
      return true;
    }
    // It was given these settings before, and a refusal to take them again proves nothing.
    return wereUnknown() && !inheritedChange && former().equals(sent());
  }

  private Terms termsFor(MediaSettings wanted) {
    Terms terms = Terms.of(wanted, fax, abilities);
    boolean widens = identity.wasMade() && abilities.has(Abilities.WIDENING);
    return widens ? terms.after(sent.terms()) : terms;
  }

  private boolean refusesInactive(Response response) {
    boolean refuses =
        response.code() == Response.UNSUPPORTED_MODE && sent.terms().mode() == Direction.INACTIVE;
    if (refuses) {
      abilities.lacks(Abilities.INACTIVE);
    }
    return refuses;
  }
}
