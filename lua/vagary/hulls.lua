return (require "vagary.domains.hulls")
