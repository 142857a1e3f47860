package org.isupgw.sigtran;

import com.sun.nio.sctp.Association;
import com.sun.nio.sctp.AssociationChangeNotification;
import com.sun.nio.sctp.AssociationChangeNotification.AssocChangeEvent;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.sctp.SctpChannel;
import io.netty.channel.sctp.SctpMessage;
import io.netty.handler.codec.MessageToMessageCodec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;

/** Joins the pieces in which the kernel hands over an SCTP message, up to the size limit. */
final class SctpFramer extends MessageToMessageCodec<SctpMessage, Frame.Whole> {
  private final int payloadProtocolId;
  private final ByteArrayOutputStream pieces = new ByteArrayOutputStream();
  private long length;

  SctpFramer(int payloadProtocolId) {
    super(SctpMessage.class, Frame.Whole.class);
    this.payloadProtocolId = payloadProtocolId;
  }

  static int outboundStreams(Channel channel) {
    Association association = ((SctpChannel) channel).association();
    return association == null ? 1 : association.maxOutboundStreams();
  }

  @Override
  protected void encode(ChannelHandlerContext context, Frame.Whole frame, List<Object> out) {
    out.add(
        new SctpMessage(payloadProtocolId, frame.stream(), Unpooled.wrappedBuffer(frame.octets())));
  }

  @Override
  protected void decode(ChannelHandlerContext context, SctpMessage piece, List<Object> out) {
    length += piece.content().readableBytes();
    if (length <= Frame.MAX_LENGTH) {
      pieces.writeBytes(ByteBufUtil.getBytes(piece.content()));
    }
    if (piece.isComplete()) {
      out.add(
          length <= Frame.MAX_LENGTH
              ? new Frame.Whole(piece.streamIdentifier(), pieces.toByteArray())
              : new Frame.Broken("a message of " + length + " octets", false));
      pieces.reset();
      length = 0;
    }
  }

  /** A restarted peer has forgotten the session, though the socket lives on. */
  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof AssociationChangeNotification change
        && change.event() != AssocChangeEvent.COMM_UP) {
      boolean restart = change.event() == AssocChangeEvent.RESTART;
      context.fireExceptionCaught(
          new IOException(restart ? "the peer restarted" : "the association ended"));
    }
  }
}
