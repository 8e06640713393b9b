FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig Directory.Build.props Directory.Packages.props LICENSE README.md ./
COPY config config
COPY pipelines pipelines
COPY src src
RUN dotnet publish src/Almanac.Cli --configuration Release --use-current-runtime --no-self-contained --output out

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /source/out /opt/almanac
COPY --chmod=755 ops/healthcheck /opt/almanac/healthcheck
# The samples, so that the image does something by itself. Mount your own folder over them.
COPY --chown=1654:1654 pipelines /srv/almanac/pipelines
RUN install -d -o 1654 -g 1654 /var/lib/almanac
ENV PATH=/opt/almanac:$PATH ALMANAC_HOME=/var/lib/almanac ALMANAC_LISTEN=0.0.0.0:8642
# The base image's user "app", by number so that Kubernetes can see that it is not root.
USER 1654:1654
WORKDIR /srv/almanac
VOLUME /var/lib/almanac
EXPOSE 8642
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s CMD ["healthcheck"]
ENTRYPOINT ["almanac"]
CMD ["serve"]
