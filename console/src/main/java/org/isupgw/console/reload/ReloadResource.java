package org.isupgw.console.reload;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.BadRequestException;
import jakarta.ws.rs.ClientErrorException;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.isupgw.config.InputFile;
import org.isupgw.console.access.AuditFilter;
import org.isupgw.console.access.Audited;
import org.isupgw.console.access.Caller;
import org.isupgw.console.access.Needs;
import org.isupgw.console.access.Refusal;
import org.isupgw.console.access.Role;
import org.jspecify.annotations.Nullable;

/** Shows and applies the configuration file, and the versions that ran before it. */
@Path("api/v1/config")
@Produces(MediaType.APPLICATION_JSON)
@Needs(Role.ADMIN)
public final class ReloadResource {
  private static final int UNPROCESSABLE = 422;
  private static final int LARGEST_PAGE = 100;

  /** The file is read by one at a time; more in line would hold all threads of the server. */
  private static final int MOST_IN_LINE = 4;

  private final Reloader reloader;
  private final Versions versions;
  private final Semaphore line = new Semaphore(MOST_IN_LINE);

  /** With the digest of a preview, only what that preview showed is applied. */
  public record ReloadRequest(@Nullable String digest) {}

  public ReloadResource(Reloader reloader) {
    this.reloader = reloader;
    versions = new Versions(reloader);
  }

  @GET
  @Path("preview")
  @Operation(summary = "What a reload of the configuration file would change")
  public Report preview() {
    return inLine(reloader::preview);
  }

  @POST
  @Path("reload")
  @Operation(summary = "Applies the configuration file, without dropping calls")
  @ApiResponse(
      responseCode = "200",
      description = "Applied; if applied is false, but for what needs a restart",
      content = @Content(schema = @Schema(implementation = Report.class)))
  @ApiResponse(responseCode = "409", description = "The file no longer has that digest")
  @ApiResponse(
      responseCode = "422",
      description = "The file cannot be used, and nothing has changed",
      content = @Content(schema = @Schema(implementation = Report.class)))
  public Response reload(
      @Nullable ReloadRequest body,
      @Context SecurityContext caller,
      @Context HttpServletRequest request) {
    return answer(() -> reloader.reload(Caller.of(caller).name(), digest(body)), request);
  }

  @GET
  @Path("versions")
  @Operation(summary = "Each version that ran, the newest first: when, who, and its changes")
  public Versions.VersionPage versions(
      @QueryParam("before") @DefaultValue("" + Long.MAX_VALUE) long before,
      @QueryParam("limit") @DefaultValue("50") int limit) {
    if (limit < 1 || limit > LARGEST_PAGE) {
      throw new BadRequestException("limit must be from 1 to " + LARGEST_PAGE + ".");
    }
    return versions.page(before, limit);
  }

  @GET
  @Path("versions/{version}")
  @Operation(summary = "One version, with its text")
  public Versions.VersionText version(@PathParam("version") long version) {
    return inLine(() -> versions.text(version));
  }

  @GET
  @Path("versions/{version}/tables/{digest}")
  @Produces(MediaType.WILDCARD)
  @Audited
  @Operation(summary = "A table of a version, as its file was")
  public Response versionTable(
      @PathParam("version") long version, @PathParam("digest") String digest) throws IOException {
    InputFile table = inLine(() -> versions.table(version, digest));
    return Response.ok(table.open(), MediaType.APPLICATION_OCTET_STREAM)
        .header(HttpHeaders.CONTENT_LENGTH, table.size())
        .header(HttpHeaders.CONTENT_DISPOSITION, "attachment")
        .build();
  }

  @GET
  @Path("versions/{version}/compare/{to}")
  @Operation(summary = "What changes from one version to another, also in their tables")
  public Versions.VersionDifference compareVersions(
      @PathParam("version") long from, @PathParam("to") long to) {
    return inLine(() -> versions.compare(from, to));
  }

  @GET
  @Path("versions/{version}/preview")
  @Operation(summary = "What a rollback to a version would change")
  public Report previewRollback(@PathParam("version") long version) {
    return inLine(() -> reloader.previewRollback(versions.head(version).version()));
  }

  @POST
  @Path("versions/{version}/rollback")
  @Operation(summary = "Puts a version in force again, in place of the file")
  @ApiResponse(
      responseCode = "200",
      description = "Applied",
      content = @Content(schema = @Schema(implementation = Report.class)))
  @ApiResponse(responseCode = "409", description = "The preview with that digest is out of date")
  @ApiResponse(
      responseCode = "422",
      description = "The version cannot be used, and nothing has changed",
      content = @Content(schema = @Schema(implementation = Report.class)))
  public Response rollBack(
      @PathParam("version") long version,
      @Nullable ReloadRequest body,
      @Context SecurityContext caller,
      @Context HttpServletRequest request) {
    long kept = versions.head(version).version();
    return answer(() -> reloader.rollBack(kept, Caller.of(caller).name(), digest(body)), request);
  }

  private static @Nullable String digest(@Nullable ReloadRequest body) {
    return body == null ? null : body.digest();
  }

  private Response answer(Supplier<Report> change, HttpServletRequest request) {
    try {
      Report report = inLine(change);
      AuditFilter.noteAccount(request, Notices.account(report));
      Response.ResponseBuilder response =
          switch (report.outcome()) {
            case PREVIEW, APPLIED, PARTIAL -> Response.ok();
            case REFUSED -> Response.status(UNPROCESSABLE);
            case FAILED -> Response.serverError();
          };
      return response.entity(report).build();
    } catch (Reloader.ChangedMeanwhile e) {
      throw new ClientErrorException(
          "The file has changed since that preview; look at a new one.",
          Response.Status.CONFLICT,
          e);
    }
  }

  private <T> T inLine(Supplier<T> reading) {
    if (!line.tryAcquire()) {
      throw Refusal.tooMany("reloads and previews at once", Duration.ofSeconds(1));
    }
    try {
      return reading.get();
    } finally {
      line.release();
    }
  }
}
