return (require "vagary.domains.terrain")
