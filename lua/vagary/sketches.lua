return (require "vagary.domains.sketches")
