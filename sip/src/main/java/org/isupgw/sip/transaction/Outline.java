package org.isupgw.sip.transaction;

import gov.nist.core.HostPort;
import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.CallID;
import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.MaxForwards;
import gov.nist.javax.sip.header.Protocol;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.text.ParseException;
import org.isupgw.mapping.sip.SipStatus;

/**
 * A message as JAIN-SIP's transaction machines want it. They act on the method and the status
 * alone: our tables have matched the message, and we write what they send. The other headers are
 * blank, and are only there because the machines copy them.
 */
final class Outline {
  private Outline() {}

  static SIPRequest request(String method, long sequence) {
    SIPRequest request = new SIPRequest();
    request.setMethod(method);
    route(request, method, sequence);
    if (method.equals("INVITE")) {
      request.setHeader(new From());
      request.setHeader(new CallID());
      request.setHeader(new MaxForwards());
    }
    return request;
  }

  /** For the machine that has received the INVITE. */
  static SIPResponse refusal(SipStatus status, long sequence) {
    SIPResponse response = response(status);
    route(response, "INVITE", sequence);
    return response;
  }

  /** For the machine that has sent the request. */
  static SIPResponse response(SipStatus status) {
    SIPResponse response = new SIPResponse();
    try {
      response.setStatusCode(status.code());
    } catch (ParseException e) {
      throw new IllegalStateException("a status is within 100-699", e);
    }
    if (!status.isProvisional() && !status.isSuccess()) {
      response.setHeader(new To());
    }
    return response;
  }

  private static void route(SIPMessage message, String method, long sequence) {
    Via via = new Via();
    via.setSentBy(new HostPort());
    via.setSentProtocol(new Protocol());
    try {
      // Without the cookie a machine would hash the other headers, as RFC 2543 has it.
      via.setBranch("z9hG4bK");
    } catch (ParseException e) {
      throw new IllegalStateException("the cookie is a valid branch", e);
    }
    message.setHeader(via);
    message.setHeader(new CSeq(sequence, method));
  }
}
