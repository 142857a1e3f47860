package org.isupgw.call.isup;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.isupgw.call.Call;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.MediaParty;
import org.isupgw.call.Resource;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.IsupMessage;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.OfferAnswer;
import org.jspecify.annotations.Nullable;

/**
 * Stands where the caller would, in a call that an SCP has asked for (ETR 164 9.8). Its media is a
 * resource, which the called party then hears.
 */
public final class InitiatedLeg implements Leg.Incoming, Bearer.Owner {
  /** For a gateway without resources: a stream on which nothing flows (RFC 3264 5.1). */
  private static final Media SILENCE =
      Media.audio("0.0.0.0", 9, List.of(Codec.PCMA, Codec.PCMU)).withDirection(Direction.INACTIVE);

  private final transient Call call;
  private final transient String scp;
  private final transient String routesOf;
  private final transient Optional<RtpResources> resources;
  private transient @Nullable Bearer bearer;

  public InitiatedLeg(Call call, String scp, String routesOf, Optional<RtpResources> resources) {
    this.call = call;
    this.scp = scp;
    this.routesOf = routesOf;
    this.resources = resources;
  }

  public Call call() {
    return call;
  }

  @Override
  public Kind kind() {
    return Kind.IN;
  }

  @Override
  public String name() {
    return scp;
  }

  @Override
  public String routesOf() {
    return routesOf;
  }

  @Override
  public void prepare(CodecList codecs) {
    if (bearer == null) {
      bearer = resources.map(source -> source.bearer(call, this)).orElse(null);
    }
    if (bearer == null) {
      call.prepared(SILENCE);
    } else {
      bearer.openFor(codecs);
    }
  }

  /** The callee is there, and goes on hearing this connection. */
  @Override
  public Optional<Resource> resource(Resource.Listener listener) {
    return Optional.ofNullable(bearer)
        .map(
            inUse ->
                new BearerResource(this, listener) {
                  @Override
                  Bearer bearer() {
                    return inUse;
                  }

                  @Override
                  public void connect() {
                    call.scheduler().schedule(Duration.ZERO, this::connected);
                  }
                });
  }

  @Override
  public void calleeGone() {
    if (bearer != null) {
      bearer.detach();
    }
  }

  @Override
  public void send(IsupMessage message) {}

  @Override
  public MediaParty media() {
    return bearer != null ? bearer : new Silence();
  }

  @Override
  public MediaParty partner() {
    return call.partnerOf(this);
  }

  @Override
  public void bearerOpened(Media local) {
    call.prepared(local);
  }

  @Override
  public void bearerFailed(Ending ending) {
    call.end(this, ending);
  }

  @Override
  public void release(Ending ending) {
    if (bearer != null) {
      bearer.close(statistics -> {});
      bearer = null;
    }
  }

  @Override
  public void note(CallRecord.Builder record) {}

  private final class Silence implements MediaParty {
    @Override
    public void describe(Media stream) {}

    @Override
    public boolean reoffer(Media offer) {
      partner()
          .replied(
              OfferAnswer.choose(partner().codecs().applyTo(offer), SILENCE.codecs())
                  .map(its -> SILENCE.withCodecs(its.codecs())));
      return true;
    }
  }
}
