return (require "vagary.domains.levels")
