# Built by `make image`, which supplies the static binary and an empty tmp.
FROM scratch
COPY fake-keystone /fake-keystone
# Where --tls saves its certificate.
COPY --chown=65532:65532 tmp /tmp
USER 65532:65532
ENV FAKE_KEYSTONE_LISTEN=0.0.0.0:5000
EXPOSE 5000
HEALTHCHECK --interval=2s --timeout=5s --start-period=30s CMD ["/fake-keystone", "health"]
ENTRYPOINT ["/fake-keystone"]
